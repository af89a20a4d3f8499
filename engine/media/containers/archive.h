#pragma once

#include "media/containers/containers.h"

namespace beltscan {

// Whether a file begins as a tar, a zip or a 7z does.
bool is_archive(Bytes head);

// Lists the members in the archive's order. Nothing is unpacked to disk. Damage gives an error item among
// them, after which the next sound member is sought. Throws Error.
std::unique_ptr<Source> open_archive(Stream stream, const Origin& origin);

}  // namespace beltscan
