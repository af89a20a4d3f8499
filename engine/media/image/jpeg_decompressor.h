#pragma once

#include <csetjmp>
#include <cstdio>
#include <string>

// This header needs <cstdio> before it.
#include <jpeglib.h>

#include "core/image.h"

namespace beltscan {

// libjpeg reports a fatal error by a callback that must not return, so its calls run under `guarded`.
class JpegDecompressor {
 public:
  JpegDecompressor();
  JpegDecompressor(const JpegDecompressor&) = delete;
  JpegDecompressor& operator=(const JpegDecompressor&) = delete;
  ~JpegDecompressor() { jpeg_destroy_decompress(&info); }

  // Returns false, with `message` set, if libjpeg gave up. `calls` must hold nothing that needs destroying.
  template <typename Calls>
  bool guarded(const Calls& calls) {
    if (setjmp(escape_) != 0) return false;
    calls();
    return true;
  }

  bool read_header(Bytes file);

  // Saves memory on a file from luma_scans_of, by letting all the blocks of a colour share a few rows. Call
  // it before decompression starts.
  void keep_only_luma();

  // Call this under `guarded`, once decompression has started.
  void read_grey_rows(GreyBuffer& grey);

  jpeg_decompress_struct info{};
  std::string message;  // the first warning or error

 private:
  static void note(j_common_ptr common);
  static void on_error(j_common_ptr common);
  static void on_message(j_common_ptr common, int level);
  static void on_progress(j_common_ptr common);

  jpeg_memory_mgr memory_{};  // libjpeg's own methods
  jvirt_barray_ptr luma_ = nullptr;
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf escape_{};
};

}  // namespace beltscan
