#include "media/video/entry_points.h"

#include "media/containers/stream.h"

namespace beltscan {
namespace {

using Kind = video::Codec::Kind;

struct Units {
  bool has_sequence = false;  // a sequence parameter set
  bool has_setup = false;     // any parameter set
  bool is_refresh = false;    // nothing after it refers to a frame before it
};

// False at the first slice, after which nothing matters.
bool note_unit(Kind kind, std::uint8_t header, Units& units) {
  const int type = kind == Kind::kH264 ? header & 31 : header >> 1 & 63;
  const int sequence = kind == Kind::kH264 ? 7 : 33;
  units.has_sequence = units.has_sequence || type == sequence;
  units.has_setup = units.has_setup || type == sequence || type == sequence + 1;
  // H.265's type 19 may be followed by frames that are shown before it, but they refer to none before it.
  units.is_refresh = kind == Kind::kH264 ? type == 5 : type == 19 || type == 20;
  return kind == Kind::kH264 ? type < 1 || type > 5 : type >= 32;
}

Units units_in(Bytes bytes, Kind kind, std::size_t length_size) {
  constexpr std::string_view kStartCode("\0\0\1", 3);
  Units units;
  while (bytes.size() > length_size + kStartCode.size()) {
    std::size_t length = 0;
    for (std::size_t i = 0; i < length_size; ++i) length = length << 8 | bytes[i];
    const std::size_t start = length_size > 0 ? 0 : text_of(bytes).find(kStartCode);
    if (start >= bytes.size() - kStartCode.size()) break;
    bytes = bytes.subspan(start + (length_size > 0 ? length_size : kStartCode.size()));
    if (!note_unit(kind, bytes[0], units)) break;
    bytes = bytes.subspan(std::min(length, bytes.size()));
  }
  return units;
}

}  // namespace

EntryPoints::EntryPoints(const video::Codec& codec)
    : kind_(codec.has_fields && codec.kind != Kind::kIntraOnly ? Kind::kOther : codec.kind) {
  // ISO/IEC 14496-15 puts the size there, in a record that begins with a 1.
  const std::size_t place = kind_ == Kind::kH264 ? 4 : 21;
  if (codec.setup.size() > place && codec.setup[0] == 1) length_size_ = (codec.setup[place] & 3) + 1;
}

bool EntryPoints::begins_at(const video::Packet& packet) {
  has_own_setup_ = has_own_setup_ || packet.changes_setup;
  if (kind_ != Kind::kH264 && kind_ != Kind::kH265) return are_possible() && packet.is_key && !has_own_setup_;
  const Units units = units_in(packet.bytes, kind_, length_size_);
  has_own_setup_ = has_own_setup_ || units.has_setup;
  return units.is_refresh && (units.has_sequence || !has_own_setup_);
}

}  // namespace beltscan
