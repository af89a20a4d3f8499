#include "batch/fuse/fusion.h"

namespace beltscan {
namespace {

using Blend = Mosaic::Blend;

constexpr float kLongestCoarse = 500;  // pixels; a longer symbol does not lack pixels

class Fuser {
 public:
  Fuser(const Mosaic& mosaic, FrameReader& reader) : mosaic_(&mosaic), reader_(&reader) {}

  Fused read(Blend blend, std::size_t first = 0, std::size_t stride = 1) {
    const Axes axes = mosaic_->draw(blend, picture_, first, stride);
    const auto placed = [&](Corners box) {
      for (Point& corner : box) corner = axes.at(corner.x, corner.y);
      return box;
    };
    // A neighbour in the margin has a pass of its own.
    const auto is_own = [&](const auto& one) {
      return contains(mosaic_->outline(), centre_of(placed(one.corners)));
    };
    FrameResult frame = reader_->read(picture_.view());
    Fused fused = {{}, {}, mosaic_->reference().frame};
    if (const auto unread = std::ranges::find_if(frame.unread, is_own); unread != frame.unread.end())
      fused.reason = unread->reason;
    if (std::ranges::count_if(frame.symbols, is_own) != 1) return fused;
    Symbol& symbol = fused.symbol.emplace(std::move(*std::ranges::find_if(frame.symbols, is_own)));
    symbol.corners = Homography::of(axes_of(mosaic_->reference().outline)).image_of(placed(symbol.corners));
    symbol.angle = std::fmod(degrees_of(axis_of(symbol.corners)), 360.F);
    symbol.module_px *= length(axes.along);
    symbol.flags.emplace_back("fused");
    return fused;
  }

  bool is_borne_out(const Symbol& symbol, Blend blend) {
    const auto half_agrees = [&](std::size_t half) {
      const auto other = read(blend, half, 2).symbol;
      return other && other->symbology == symbol.symbology && other->raw == symbol.raw;
    };
    const CheckStrength check = check_of(symbol.symbology, reader_->options());
    return check.one_wrong == 0 || is_strong(check) || (half_agrees(0) && half_agrees(1));
  }

 private:
  const Mosaic* mosaic_;
  FrameReader* reader_;
  GreyBuffer picture_;
};

}  // namespace

Fused read_fused(std::span<const View> views, FrameReader& reader) {
  if (views.size() < 2) return {};
  const Mosaic mosaic(views);
  if (mosaic.views() < 2) return {};
  reader.set_hints({});
  Fuser fuser(mosaic, reader);
  std::optional<Reason> reason;
  for (const Blend blend : {Blend::kDarkest, Blend::kMedian, Blend::kFine}) {
    if (blend == Blend::kFine && length_of(mosaic.outline()) > kLongestCoarse) break;
    Fused fused = fuser.read(blend);
    if (fused.symbol && fuser.is_borne_out(*fused.symbol, blend)) return fused;
    if (!reason) reason = fused.reason;
    // It is clear, so another picture of it would only be another chance of a wrong read.
    if (reason == Reason::kCheckFailed || reason == Reason::kNotEnabled) break;
  }
  // Views that seldom fit each other were of something that does not move with the belt.
  return {std::nullopt, 3 * mosaic.views() > 2 * views.size() ? reason : std::nullopt};
}

}  // namespace beltscan
