#pragma once

#include <functional>

#include "beltscan/batch.h"
#include "media/containers/source.h"
#include "media/file.h"

namespace beltscan {

// Looks into a file whose name does not say what it is, and gives its item or its source. `named` says that
// the user asked for this very file, so that it is an error if it is no image.
using FileOpener = std::function<Source::Step(const std::string& path, bool named, Item& item,
                                              std::unique_ptr<Source>& inner)>;

// A batch's inputs and the folders among them. Throws UsageError if its list of files cannot be opened.
std::unique_ptr<Source> open_inputs(const Batch& batch, FileOpener open_file);

}  // namespace beltscan
