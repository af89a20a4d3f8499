#pragma once

#include "media/containers/stream.h"

namespace beltscan {

// Whether a file begins as gzip, zstd, xz or bzip2 does.
bool is_compressed(Bytes head);

// Unpacks a stream. Reading it throws Error for damage, but only after it has given all that could be
// unpacked.
Stream decompressed(Stream packed);

}  // namespace beltscan
