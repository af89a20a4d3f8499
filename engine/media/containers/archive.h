#pragma once

#include "media/containers/containers.h"

namespace beltscan {

// tar, zip or 7z.
bool is_archive(Bytes head);

// The members, in the archive's order. Nothing is unpacked to disk. Damage is an error among them, after
// which the next sound member is sought. Throws Error.
std::unique_ptr<Source> open_archive(Stream stream, const Origin& origin);

}  // namespace beltscan
