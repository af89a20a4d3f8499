#include "media/skim/layout.h"

#include <algorithm>
#include <numeric>

#include "media/image/jpeg_decompressor.h"

namespace beltscan {
namespace {

HuffmanSpec spec_of(const JHUFF_TBL& table) {
  HuffmanSpec spec;
  std::copy_n(table.bits + 1, spec.counts.size(), spec.counts.begin());
  spec.symbols.assign(
      table.huffval,
      table.huffval + std::min(std::accumulate(spec.counts.begin(), spec.counts.end(), 0), 256));
  return spec;
}

// Motion JPEG leaves out the standard tables. A compressor's defaults are those: DC 0 and 1, then AC 0 and 1.
const std::array<HuffmanSpec, 4>& standard_tables() {
  static const std::array<HuffmanSpec, 4> kTables = [] {
    JpegDecompressor guard;
    jpeg_compress_struct info{};
    info.err = guard.info.err;
    info.client_data = &guard;
    const bool made = guard.guarded([&] {
      jpeg_create_compress(&info);
      info.in_color_space = JCS_GRAYSCALE;
      jpeg_set_defaults(&info);
    });
    if (!made) throw std::bad_alloc();
    std::array tables = {spec_of(*info.dc_huff_tbl_ptrs[0]), spec_of(*info.dc_huff_tbl_ptrs[1]),
                         spec_of(*info.ac_huff_tbl_ptrs[0]), spec_of(*info.ac_huff_tbl_ptrs[1])};
    jpeg_destroy_compress(&info);
    return tables;
  }();
  return kTables;
}

// As libjpeg has it, codes must fit their lengths without being all ones.
bool is_valid(const HuffmanSpec& spec, bool is_dc) {
  unsigned code = 0;
  for (std::size_t length = 1; length <= spec.counts.size(); ++length) {
    code = 2 * code + spec.counts[length - 1];
    if (code >= 1U << length) return false;
  }
  return !spec.symbols.empty() &&
         (!is_dc || *std::max_element(spec.symbols.begin(), spec.symbols.end()) <= 15);
}

std::optional<HuffmanSpec> find_table(const jpeg_decompress_struct& info, bool is_dc, int number) {
  if (number < 0 || number >= NUM_HUFF_TBLS) return std::nullopt;
  const JHUFF_TBL* table = is_dc ? info.dc_huff_tbl_ptrs[number] : info.ac_huff_tbl_ptrs[number];
  if (table == nullptr && number > 1) return std::nullopt;
  HuffmanSpec spec = table != nullptr ? spec_of(*table) : standard_tables()[(is_dc ? 0 : 2) + number];
  return is_valid(spec, is_dc) ? std::optional(std::move(spec)) : std::nullopt;
}

bool add_component(const jpeg_decompress_struct& info, int index, JpegLayout& layout) {
  const jpeg_component_info& component = info.comp_info[index];
  if (info.cur_comp_info[index] != &component) return false;
  if (component.quant_tbl_no < 0 || component.quant_tbl_no >= NUM_QUANT_TBLS ||
      info.quant_tbl_ptrs[component.quant_tbl_no] == nullptr)
    return false;
  auto dc = find_table(info, true, component.dc_tbl_no);
  auto ac = find_table(info, false, component.ac_tbl_no);
  if (!dc || !ac) return false;
  const int blocks = info.num_components == 1 ? 1 : component.h_samp_factor * component.v_samp_factor;
  layout.components.push_back({std::move(*dc), std::move(*ac), blocks});
  layout.blocks_per_mcu += blocks;
  return true;
}

}  // namespace

std::optional<JpegLayout> read_layout(Bytes file) {
  JpegDecompressor jpeg;
  if (!jpeg.read_header(file) || !jpeg.message.empty()) return std::nullopt;
  const jpeg_decompress_struct& info = jpeg.info;
  if (info.progressive_mode != 0 || info.arith_code != 0 || info.comps_in_scan != info.num_components)
    return std::nullopt;
  if (info.jpeg_color_space != JCS_GRAYSCALE && info.jpeg_color_space != JCS_YCbCr) return std::nullopt;
  if (info.Ss != 0 || info.Se != 63 || info.Ah != 0 || info.Al != 0) return std::nullopt;
  const jpeg_component_info& luma = info.comp_info[0];
  if (luma.h_samp_factor != info.max_h_samp_factor || luma.v_samp_factor != info.max_v_samp_factor)
    return std::nullopt;
  check_size(info.image_width, info.image_height);

  JpegLayout layout;
  for (int index = 0; index < info.num_components; ++index) {
    if (!add_component(info, index, layout)) return std::nullopt;
  }
  if (layout.blocks_per_mcu > D_MAX_BLOCKS_IN_MCU) return std::nullopt;
  layout.width = static_cast<int>(info.image_width);
  layout.height = static_cast<int>(info.image_height);
  if (info.num_components > 1) {
    layout.luma_columns = luma.h_samp_factor;
    layout.luma_rows = luma.v_samp_factor;
  }
  layout.mcu_columns = (layout.width - 1) / (DCTSIZE * layout.luma_columns) + 1;
  layout.mcu_rows = (layout.height - 1) / (DCTSIZE * layout.luma_rows) + 1;
  layout.restart_interval = static_cast<int>(info.restart_interval);
  std::copy_n(info.quant_tbl_ptrs[luma.quant_tbl_no]->quantval, DCTSIZE2, layout.luma_quantisers.begin());
  layout.data_offset = file.size() - info.src->bytes_in_buffer;
  return layout;
}

}  // namespace beltscan
