// beltscan._native: the library's calls, without the interpreter's lock. Results cross as the program's JSON.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <climits>

#include "beltscan/decoder.h"
#include "beltscan/error.h"
#include "beltscan/parcels.h"
#include "beltscan/version.h"
#include "frame_stream.h"

namespace beltscan::python {
namespace {

namespace py = pybind11;
using Unlocked = py::call_guard<py::gil_scoped_release>;

std::string json_of(const FrameResult& frame) {
  return Formatter{Format::kJson}.frame(frame);
}

// The Python side has checked the samples' type, and that there are two dimensions or three.
std::string decode_pixels(Decoder& decoder, const py::buffer& buffer, bool is_big_endian) {
  const py::buffer_info array = buffer.request();
  const auto size = [&](int axis) {
    return axis < array.ndim ? static_cast<int>(std::min<py::ssize_t>(array.shape.at(axis), INT_MAX)) : 1;
  };
  const PixelView frame = {.pixels = array.ptr,
                           .width = size(1),
                           .height = size(0),
                           .channels = size(2),
                           .bits = static_cast<int>(8 * array.itemsize),
                           .row_stride = array.strides.at(0),
                           .pixel_stride = array.strides.at(1),
                           .channel_stride = array.strides.back(),
                           .byte_order = is_big_endian ? std::endian::big : std::endian::little};
  const py::gil_scoped_release unlocked;
  return json_of(decoder.decode_pixels(frame));
}

// Of contiguous bytes.
std::string decode_file(Decoder& decoder, const py::buffer& buffer) {
  const py::buffer_info file = buffer.request();
  const py::gil_scoped_release unlocked;
  return json_of(decoder.decode(std::span(static_cast<const std::uint8_t*>(file.ptr), file.size)));
}

// The JSON and the paths' own bytes, or None at the end.
py::object result_after(FrameStream& stream, std::int64_t taken) {
  const auto wait = [&] {
    const py::gil_scoped_release unlocked;
    return stream.after(taken, std::chrono::milliseconds(50));
  };
  while (!stream.has_ended()) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const auto frame = wait();
    if (!frame) continue;
    py::dict paths;
    paths["file"] = py::bytes(frame->file);
    if (frame->pass) {
      paths["first_file"] = py::bytes(frame->pass->first.file);
      paths["last_file"] = py::bytes(frame->pass->last.file);
    }
    return py::make_tuple(json_of(*frame), paths);
  }
  return py::none();
}

py::tuple skipped_of(const FrameStream& stream) {
  const SkippedFiles skipped = stream.report().skipped;
  py::list names;
  for (const std::string& name : skipped.names) names.append(py::bytes(name));
  return py::make_tuple(skipped.count(), names);
}

std::vector<std::string> warnings_of(const FrameStream& stream) {
  std::vector<std::string> warnings = stream.report().warnings;
  for (std::string& warning : warnings) warning = printable(warning);
  return warnings;
}

std::vector<std::string> lines_of(const ParcelNotes& notes) {
  std::vector<std::string> lines = notes.errors;
  lines.insert(lines.end(), notes.warnings.begin(), notes.warnings.end());
  std::ranges::transform(lines, lines.begin(), printable);
  return lines;
}

// The JSON of each row, and the notes.
std::pair<std::vector<std::string>, std::vector<std::string>> reconciled_rows(
    std::string manifest, std::vector<std::string> results, std::string column, std::string pattern,
    double repeat_after) {
  const Reconciliation parcels = reconcile(
      {std::move(manifest), std::move(results), std::move(column), std::move(pattern), repeat_after});
  std::vector<std::string> rows(parcels.size());
  for (std::size_t index = 0; index < rows.size(); ++index) rows[index] = parcels.json(index);
  return {std::move(rows), lines_of(parcels.notes())};
}

// The JSON of each frame with the bytes of its path and of its results' path, and the notes.
py::tuple found_frames(const std::string& number, const std::vector<std::string>& results) {
  const Sightings sightings = [&] {
    const py::gil_scoped_release unlocked;
    return find_number({number, results});
  }();
  py::list frames;
  for (const auto& [frame, source] : sightings.found)
    frames.append(py::make_tuple(json_of(frame), py::bytes(frame.file), py::bytes(source)));
  return py::make_tuple(frames, lines_of(sightings.notes));
}

py::object tracking_parts(std::string_view symbology, std::string_view text) {
  const auto known = find_symbology(symbology);
  const auto tracking = known ? tracking_of(*known, text) : std::nullopt;
  if (!tracking) return py::none();
  return py::make_tuple(tracking->carrier, tracking->number, tracking->shipper);
}

void translate(std::exception_ptr thrown) {
  const auto raise = [](const char* kind, const Error& error) {
    PyErr_SetString(py::module_::import("beltscan._errors").attr(kind).ptr(),
                    printable(error.what()).c_str());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const UsageError& error) {
    raise("UsageError", error);
  } catch (const Error& error) {
    raise("Error", error);
  }
}

void define_options(py::module_& native) {
  py::class_<DecodeOptions>(native, "Options")
      .def(py::init())
      .def("set_symbologies", &DecodeOptions::set_symbologies)
      .def("set_length", &DecodeOptions::set_length)
      .def("set_check", &DecodeOptions::set_check)
      .def("set_polarity",
           [](DecodeOptions& options, std::uint8_t index) { options.polarity = Polarity{index}; })
      .def("set_effort", [](DecodeOptions& options, std::uint8_t index) { options.effort = Effort{index}; })
      .def_readwrite("full_ascii", &DecodeOptions::full_ascii)
      .def_readwrite("telepen_numeric", &DecodeOptions::telepen_numeric)
      .def_readwrite("join_appended", &DecodeOptions::join_appended)
      .def_readwrite("skim", &DecodeOptions::skim)
      .def_readwrite("repair", &DecodeOptions::repair)
      .def_readwrite("max_risk", &DecodeOptions::max_risk);
}

std::unique_ptr<FrameStream> open_stream(std::vector<std::string> inputs, std::string files_from,
                                         const DecodeOptions& options, int threads, std::pair<int, int> shard,
                                         std::vector<std::string> exclude, std::string folder, bool passes) {
  const Batch batch = {
      std::move(inputs), std::move(files_from), options,          threads, {shard.first, shard.second},
      nullptr,           std::move(exclude),    std::move(folder)};
  return std::make_unique<FrameStream>(batch, passes ? find_passes : decode_batch);
}

void define(py::module_& native) {
  py::register_local_exception_translator(translate);
  native.attr("version") = version();
  define_options(native);
  native.def("reconcile", reconciled_rows, Unlocked())
      .def("find", found_frames)
      .def("tracking_of", tracking_parts);
  py::class_<Decoder>(native, "Decoder")
      .def(py::init<const DecodeOptions&>())
      .def("decode_pixels", decode_pixels)
      .def("decode_file", decode_file);
  py::class_<FrameStream>(native, "Stream")
      .def(py::init(&open_stream))
      .def("after", result_after)
      .def("warnings", warnings_of)
      .def("skipped", skipped_of)
      .def("close", &FrameStream::close, Unlocked());
}

}  // namespace
}  // namespace beltscan::python

PYBIND11_MODULE(_native, native) {
  beltscan::python::define(native);
}
