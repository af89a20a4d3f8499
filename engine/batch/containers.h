#pragma once

#include "batch/source.h"

namespace beltscan {

// A FileOpener that goes by the file's first bytes.
Source::Step open_by_content(const std::string& path, bool named, Item& item, std::unique_ptr<Source>& inner);

}  // namespace beltscan
