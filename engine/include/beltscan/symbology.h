#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace beltscan {

enum class Symbology : std::uint8_t {
  kCode128,
  kGs1128,
  kEan13,
  kEan8,
  kUpcA,
  kUpcE,
  kItf,
  kCode39,
  kCode93,
  kCodabar,
  kTelepen,
  kDataBar,
  kDataBarLimited,
  kDataBarExpanded,
  kCode11,
  kMsi,
  kPlessey,
  kIndustrial2of5,
  kIata2of5,
  kMatrix2of5,
  kPostnet,
  kPlanet,
};
inline constexpr std::size_t kSymbologyCount = 22;

// A use of a symbology, which gives its text a structure.
enum class Profile : std::uint8_t {
  kIsbn,
  kItf14,
  kLogmars,
  kUspsSack,
  kUspsTray,
  kCode32,
  kPzn,
  kIdentcode,
  kLeitcode
};
inline constexpr std::size_t kProfileCount = 9;

struct SymbologyInfo {
  Symbology id;
  std::string_view name;
  bool on_by_default;
  int min_length;  // data characters, unless DecodeOptions says otherwise
  std::string_view description;
};

struct ProfileInfo {
  Profile id;
  std::string_view name;
  Symbology carrier;
  bool self_evident;  // recognised without being asked for
  std::string_view description;
};

// In the order of the enumerations.
std::span<const SymbologyInfo> symbologies();
std::span<const ProfileInfo> profiles();

std::string_view name_of(Symbology symbology);
std::string_view name_of(Profile profile);

// These take any usual spelling: "Code 128", "CODE_128", "EAN-13", "ucc128", "I2/5".
std::optional<Symbology> find_symbology(std::string_view name);
std::optional<Profile> find_profile(std::string_view name);

}  // namespace beltscan
