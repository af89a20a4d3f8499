# What the library links. The installed package includes this file too.
find_package(TBB REQUIRED)
find_package(JPEG REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(beltscan_hwy REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(beltscan_turbojpeg REQUIRED IMPORTED_TARGET libturbojpeg)
find_library(beltscan_zint_library zint REQUIRED)
pkg_check_modules(beltscan_spng REQUIRED IMPORTED_TARGET spng)
