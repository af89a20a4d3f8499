#pragma once

#include "media/containers/stream.h"

namespace beltscan {

// gzip, zstd, xz or bzip2.
bool is_compressed(Bytes head);

// Reading throws Error for damage, but only after all that could be unpacked.
Stream decompressed(Stream packed);

}  // namespace beltscan
