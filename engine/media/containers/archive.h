#pragma once

#include "media/containers/containers.h"

namespace beltscan {

// tar and zip, plain or compressed, and a compressed single file.
bool is_archive(Bytes head);

// The members, in the archive's order. Nothing is unpacked to disk.
std::unique_ptr<Source> open_archive(Stream stream, const Origin& origin);

}  // namespace beltscan
