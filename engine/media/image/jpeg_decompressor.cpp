#include "media/image/jpeg_decompressor.h"

#include <jerror.h>

#include <algorithm>
#include <array>

namespace beltscan {
namespace {

// Real progressive files have about ten scans; each one costs a pass over the whole image.
constexpr int kMaxScans = 100;
constexpr int kRowsPerCall = 16;

JpegDecompressor& owner(j_common_ptr common) {
  return *static_cast<JpegDecompressor*>(common->client_data);
}

}  // namespace

JpegDecompressor::JpegDecompressor() {
  info.err = jpeg_std_error(&errors_);
  errors_.error_exit = on_error;
  errors_.emit_message = on_message;
  info.client_data = this;
  if (!guarded([this] { jpeg_create_decompress(&info); })) throw std::bad_alloc();
  progress_.progress_monitor = on_progress;
  info.progress = &progress_;
}

void JpegDecompressor::note(j_common_ptr common) {
  if (!owner(common).message.empty()) return;
  std::array<char, JMSG_LENGTH_MAX> text{};
  common->err->format_message(common, text.data());
  owner(common).message = common->err->msg_code == JWRN_JPEG_EOF ? "the file is cut short" : text.data();
}

void JpegDecompressor::on_error(j_common_ptr common) {
  note(common);
  std::longjmp(owner(common).escape_, 1);
}

void JpegDecompressor::on_message(j_common_ptr common, int level) {
  if (level < 0) note(common);
}

void JpegDecompressor::on_progress(j_common_ptr common) {
  if (owner(common).info.input_scan_number <= kMaxScans) return;
  owner(common).message = "more than 100 scans";
  std::longjmp(owner(common).escape_, 1);
}

bool JpegDecompressor::read_header(Bytes file) {
  return guarded([&] {
    jpeg_mem_src(&info, file.data(), file.size());
    jpeg_read_header(&info, TRUE);
  });
}

void JpegDecompressor::keep_only_luma() {
  info.do_block_smoothing = FALSE;
  memory_ = *info.mem;
  info.mem->request_virt_barray = [](j_common_ptr common, int pool, boolean is_zeroed, JDIMENSION columns,
                                     JDIMENSION rows, JDIMENSION at_once) {
    JpegDecompressor& self = owner(common);
    jvirt_barray_ptr blocks = self.memory_.request_virt_barray(
        common, pool, is_zeroed, columns, self.luma_ == nullptr ? rows : at_once, at_once);
    if (self.luma_ == nullptr) self.luma_ = blocks;
    return blocks;
  };
  info.mem->access_virt_barray = [](j_common_ptr common, jvirt_barray_ptr blocks, JDIMENSION first,
                                    JDIMENSION rows, boolean writes) {
    const JpegDecompressor& self = owner(common);
    return self.memory_.access_virt_barray(common, blocks, blocks == self.luma_ ? first : 0, rows, writes);
  };
}

void JpegDecompressor::read_grey_rows(GreyBuffer& grey) {
  while (info.output_scanline < info.output_height) {
    const int first = static_cast<int>(info.output_scanline);
    const int count = std::min(kRowsPerCall, grey.height() - first);
    std::array<JSAMPROW, kRowsPerCall> rows{};
    for (int index = 0; index < count; ++index) rows[index] = grey.row(first + index);
    jpeg_read_scanlines(&info, rows.data(), count);
  }
}

}  // namespace beltscan
