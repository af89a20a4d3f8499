#pragma once

#include "batch/lister.h"

namespace beltscan {

// What is made of each item besides its frames.
struct Products {
  std::optional<Formatter> formatter;
  bool has_record = false;
  bool has_content = false;  // in each record, and not only where its stamp cannot be trusted
};

// Throws UsageError for a batch that cannot run.
void check_batch(const Batch& batch);

// For a batch that was checked. Lists items serially; reads, decodes and formats them in parallel; and
// consumes them serially, in order. Of the report's totals, only `skipped` is set.
BatchReport run_pipeline(const Batch& batch, Lister& lister, const Products& products,
                         const std::function<void(const Task&)>& consume);

}  // namespace beltscan
