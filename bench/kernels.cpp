// Each kernel on each instruction set.

#include "core/locate/kernels.h"

#include <fmt/core.h>

#include "beltscan/version.h"
#include "core/scan/profile.h"
#include "workload.h"

namespace beltscan::bench {
namespace {

constexpr int kSamples = 1024;

// A picture of stripes, and a row across it at each stage of scanning.
struct Buffers {
  Buffers() {
    picture.resize(kSamples, kSamples);
    for (int y = 0; y < kSamples; ++y) {
      for (int x = 0; x < kSamples; ++x) picture.row(y)[x] = (x + y) % 23 % 7 < 3 ? 30 : 220;
    }
    row.assign(kSamples, 0);
    std::copy_n(picture.row(0), kSamples, row.data());
    row.pad();
    threshold_row(row.data(), kSamples, {0.4F, 10}, scratch.data(), excess.data());
    binarize_row(excess.data(), kSamples, dark.data());
  }

  GreyBuffer picture;
  GreyProfile row;
  std::array<float, std::size_t{4} * (kSamples + 2 * kRowPadding)> scratch{};
  std::array<float, kSamples + kVectorSlack> excess{};
  std::array<std::int32_t, kSamples + kVectorSlack> indices{};
  std::array<std::uint64_t, kSamples / 64> dark{};
  std::array<TileTensor, kSamples / kTileSize> tensors{};
};

struct Kernel {
  const char* name;
  void (*run)(Buffers&);
};

constexpr auto kKernels = std::to_array<Kernel>({
    {"tile_tensors",
     [](Buffers& b) { tile_tensors(b.picture.row(0), kSamples, kSamples / kTileSize, b.tensors.data()); }},
    {"halve_rows",
     [](Buffers& b) {
       halve_area(b.picture.row(0), b.picture.width(), kSamples / 2, 1, b.picture.row(2), 0);
     }},
    {"cell_means",
     [](Buffers& b) { cell_means(b.picture.row(0), kSamples, kSamples / 8, b.picture.row(8)); }},
    {"add_line",
     [](Buffers& b) {
       add_line(b.picture.view(), {3, 5}, {0.8F, 0.6F}, kSamples, 1, b.scratch.data());
     }},
    {"threshold_row",
     [](Buffers& b) {
       threshold_row(b.row.data(), kSamples, {0.4F, 10}, b.scratch.data(), b.excess.data());
     }},
    {"binarize_row", [](Buffers& b) { binarize_row(b.excess.data(), kSamples, b.dark.data()); }},
    {"extract_edges",
     [](Buffers& b) {
       extract_edges(b.excess.data(), b.dark.data(), kSamples, b.indices.data(), b.scratch.data());
     }},
});

}  // namespace

void add_kernel_benchmarks() {
  for (const Kernel& kernel : kKernels) {
    for (const std::string_view target : available_instruction_sets()) {
      add_benchmark(fmt::format("kernel/{}/{}", kernel.name, target), [kernel,
                                                                       target](benchmark::State& state) {
        const std::string_view usual = instruction_set();
        use_instruction_set(target);
        Buffers buffers;
        for ([[maybe_unused]] auto iteration : state) kernel.run(buffers);
        state.SetItemsProcessed(state.iterations() * kSamples);
        use_instruction_set(usual);
      })->Unit(benchmark::kNanosecond);
    }
  }
}

}  // namespace beltscan::bench
