// The tracker, given outlines and texts in place of pictures.

#include "batch/track/assignment.h"
#include "batch/track/identity.h"
#include "batch/track/pass_finder.h"
#include "lab/synth/random.h"
#include "support.h"

namespace beltscan::test {
namespace {

constexpr Point kView = {1280, 800};

Corners label_at(Point centre, float degrees = 0, Point size = {240, 70}) {
  const float turn = degrees * std::numbers::pi_v<float> / 180;
  const Point along = {std::cos(turn), std::sin(turn)};
  return Axes{centre, along, turned(along)}.box(Interval{}.widened(size.x / 2),
                                                Interval{}.widened(size.y / 2));
}

Sighting read_as(const std::string& text, const Corners& outline, Symbology symbology = Symbology::kCode128) {
  Symbol symbol;
  symbol.symbology = symbology;
  symbol.text = symbol.raw = text;
  symbol.corners = outline;
  symbol.module_px = length_of(outline) / 95;
  return {outline, symbol};
}

// A sequence of frames on its way through the tracker.
class Recording {
 public:
  explicit Recording(bool is_video = true) : is_video_(is_video) {}

  void add(std::vector<Sighting> sightings, Motion motion = {}) {
    Observation observation = {{}, std::move(sightings), std::move(motion)};
    observation.frame.page = page_++;
    observation.frame.width = static_cast<int>(kView.x);
    observation.frame.height = static_cast<int>(kView.y);
    (is_video_ ? observation.frame.time : observation.name_time) = seconds;
    seconds += 0.04;
    finder_.add(observation, passes_);
  }

  std::vector<FrameResult> rows() {
    finder_.finish(passes_);
    std::vector<FrameResult> all;
    for (const EndedPass& pass : passes_) {
      if (!pass.track->is_background(pass.view)) all.push_back(pass.track->tally.row());
    }
    return all;
  }

  // The text of each row, or a question mark.
  Texts texts() {
    Texts all;
    for (const FrameResult& row : rows()) all.push_back(row.symbols.empty() ? "?" : row.symbols[0].text);
    return all;
  }

  // One label from the left edge to the right.
  void carry(const std::string& text, float step = 80) {
    for (float x = 130; x < kView.x - 130; x += step) add({read_as(text, label_at({x, 400}))});
  }

  [[nodiscard]] std::size_t given() const { return passes_.size(); }

  double seconds = 0;

 private:
  bool is_video_;
  int page_ = 0;
  PassFinder finder_;
  std::vector<EndedPass> passes_;
};

TEST(Assignment, GainsAsMuchAsTheBestOfAllChoices) {
  Random random(1, 0);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Pairing> pairs;
    for (std::size_t cell = 0; cell < 16; ++cell) {
      if (random.chance(0.6)) pairs.push_back({cell / 4, cell % 4, random.between(0.1, 5)});
    }
    const auto gain_of = [&](unsigned chosen) {
      float gain = 0;
      unsigned used = 0;
      for (std::size_t index = 0; index < pairs.size(); ++index) {
        if ((chosen >> index & 1) == 0) continue;
        const unsigned own = 1U << pairs[index].row | 16U << pairs[index].column;
        gain += (used & own) != 0 ? -1000 : pairs[index].gain;
        used |= own;
      }
      return gain;
    };
    float best = 0;
    for (unsigned chosen = 0; chosen < 1U << pairs.size(); ++chosen) {
      if (std::popcount(chosen) <= 4) best = std::max(best, gain_of(chosen));
    }
    unsigned found = 0;
    for (const std::size_t index : assign(pairs)) found |= 1U << index;
    ASSERT_NEAR(gain_of(found), best, 1e-4) << trial;
  }
}

TEST(KalmanFilter, LearnsARateFromNoisyPlaces) {
  Random random(2, 0);
  KalmanFilter filter(Covariance::round(3), {{}, Covariance::round(100)});
  Point last;
  for (int step = 1; step <= 40; ++step) {
    const Point place =
        Point{30, -5} * static_cast<float>(step) + Point{random.between(-5, 5), random.between(-5, 5)};
    filter.predict(1, Covariance::round(0.1F));
    filter.update({place - std::exchange(last, place), Covariance::round(3)});
  }
  EXPECT_NEAR(filter.rate().mean.x, 30, 0.7);
  EXPECT_NEAR(filter.rate().mean.y, -5, 0.7);
  EXPECT_LT(filter.rate().covariance.xx, 1);
}

TEST(Tracker, TrustsASymbolThatLiesStillOverThePicturesMotion) {
  Recording video;
  for (int frame = 0; frame < 60; ++frame) video.add({read_as("A", label_at({600, 400}))}, {{90, 0}, 1});
  const auto rows = video.rows();
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].pass->frames_read, 60);
  EXPECT_EQ(rows[0].detail, "");
}

TEST(Identity, ASymbolThatShowsOnBothSidesOfABracketIsOne) {
  const auto at = [](int frame, const Corners& outline, bool is_read = false) {
    return Waypoint{{frame, static_cast<double>(frame)}, outline, {60, 0}, is_read};
  };
  const auto label_in = [](int frame) {
    return label_at({60.F * static_cast<float>(frame), 400}, 0, {440, 70});
  };
  TrackRecord behind;
  for (int frame = 4; frame < 10; ++frame) behind.path.add(at(frame, label_in(frame), frame < 7));
  // The last scrap of it leaves its outline askew.
  behind.path.add(at(10, label_at({560, 330}, 40, {440, 70})));
  const auto is_one_with = [&](const Waypoint& start) {
    TrackRecord ahead;
    ahead.path.add(start);
    for (int frame = 11; frame < 15; ++frame) ahead.path.add(at(frame, label_in(frame)));
    return distance_if_one(behind, ahead, {kView, true, {60, 0}, false, true}).has_value();
  };
  EXPECT_TRUE(is_one_with(at(10, label_at({780, 400}, 0, {80, 70}))));
  // The next symbol of its label, and the next label in its lane.
  EXPECT_FALSE(is_one_with(at(10, label_at({780, 490}, 0, {80, 70}))));
  EXPECT_FALSE(is_one_with(at(10, label_at({900, 400}, 0, {80, 70}))));
}

TEST(Tracker, KeepsSerialNumbersApartWhereEachTakesTheLastOnesPlace) {
  Recording video;
  for (int frame = 0; frame < 12; ++frame) {
    std::vector<Sighting> labels;
    labels.reserve(4);
    for (int place = 0; place < 4; ++place)
      labels.push_back(read_as(std::to_string(frame - place), label_at({200 + 300.F * place, 400})));
    video.add(labels, {{}, 1, true});
  }
  const Texts texts = video.texts();
  EXPECT_EQ(texts.size(), 15);
  EXPECT_EQ(std::ranges::count(texts, "?"), 0);
}

TEST(Tracker, CountsTwinsThatAreNeverSeenTogether) {
  for (const bool is_video : {true, false}) {
    Recording recording(is_video);
    const Motion belt = {{80, 0}, 1};
    for (int twin = 0; twin < 3; ++twin) {
      for (float x = 130; x < 1150; x += 80) recording.add({read_as("A", label_at({x, 400}))}, belt);
    }
    EXPECT_EQ(recording.texts(), (Texts{"A", "A", "A"})) << is_video;
  }
}

TEST(Tracker, KnowsASymbolAgainThatAHandHadJerkedAway) {
  Recording video;
  for (const Point place : {Point{700, 300}, {400, 500}, {800, 420}}) {
    for (int frame = 0; frame < 15; ++frame) {
      const auto drift = static_cast<float>(frame);
      video.add(
          {read_as("A", label_at(place + Point{4 * drift, 0}, drift, Point{240, 70} * (1 + drift / 30)))});
    }
    for (int frame = 0; frame < 12; ++frame) video.add({});
  }
  const auto rows = video.rows();
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].pass->frames_read, 45);
}

TEST(Tracker, SaysWhereTheCountIsInDoubt) {
  Recording gap;
  for (int twin = 0; twin < 2; ++twin, gap.seconds += 3) {
    for (const float x : {500.F, 580.F, 660.F, 740.F}) gap.add({read_as("A", label_at({x, 400}))});
  }
  const auto twins = gap.rows();
  ASSERT_EQ(twins.size(), 2);
  EXPECT_EQ(twins[0].detail, "");
  EXPECT_TRUE(has(twins[1].detail, "the count is in doubt: the recording has a gap"));

  Recording hidden;
  for (int frame = 0; frame < 140; ++frame)
    hidden.add(frame < 20 || frame >= 120 ? std::vector{read_as("A", label_at({600, 400}))}
                                          : std::vector<Sighting>());
  const auto one = hidden.rows();
  ASSERT_EQ(one.size(), 1);
  EXPECT_TRUE(has(one[0].detail, "it was long out of sight"));
}

TEST(Tracker, WeighsFramesByTheirRisk) {
  const auto row_with = [](float risk_of_dissent) {
    Recording video;
    for (int frame = 0; frame < 5; ++frame) {
      Sighting sighting =
          read_as(frame == 2 ? "B" : "A", label_at({200 + 100.F * static_cast<float>(frame), 400}));
      sighting.symbol.value().risk = frame == 2 ? risk_of_dissent : frame == 1 ? 1e-6F : 1e-4F;
      video.add({sighting});
    }
    return video.rows().at(0);
  };
  EXPECT_EQ(texts_of(row_with(1e-6F)), Texts{});
  const FrameResult row = row_with(1e-3F);
  ASSERT_EQ(texts_of(row), Texts{"A"});
  EXPECT_EQ(row.page, 1);
  // Four frames make it 16 times as likely, and the risks 100 times.
  EXPECT_NEAR(row.symbols[0].risk.value(), 1 / 1601.0, 1e-6);
}

TEST(Tracker, OutvotesOneMisreadingOnlyWithManyReads) {
  for (const float step : {30.F, 200.F}) {
    Recording video;
    int frame = 0;
    for (float x = 130; x < 1150; x += step)
      video.add({read_as(frame++ == 2 ? "B" : "A", label_at({x, 400}))});
    const auto rows = video.rows();
    ASSERT_EQ(rows.size(), 1);
    EXPECT_EQ(texts_of(rows[0]), step < 100 ? Texts{"A"} : Texts{});
    EXPECT_TRUE(
        has(rows[0].detail, step < 100 ? "33 of its frames gave this text, and 1 another" : "disagree"));
  }
}

TEST(Tracker, TakesTwoTextsInOnePlaceForTwoSymbolsIfEachLasts) {
  Recording video;
  for (int frame = 0; frame < 20; ++frame) video.add({read_as(frame < 10 ? "A" : "B", label_at({600, 400}))});
  EXPECT_EQ(video.texts(), (Texts{"A", "B"}));
}

TEST(Tracker, GivesEachFrameOfATriggeredCameraItsOwnRows) {
  Recording stills(false);
  for (const std::string text : {"A", "B", "?", "?", "A"})
    stills.add({text == "?" ? Sighting{label_at({600, 400})} : read_as(text, label_at({600, 400}))});
  EXPECT_EQ(stills.texts(), (Texts{"A", "B", "?", "?", "A"}));
}

TEST(Tracker, GivesNoRowToAnAddOnThatLeavesLastButOneToAnotherSymbol) {
  for (const Symbology symbology : {Symbology::kEan13, Symbology::kCode128}) {
    Recording video;
    for (float x = 900; x > -250; x -= 25) {
      std::vector<Sighting> seen = {{label_at({x + 200, 400}, 0, {120, 60})}};
      if (x > 120) seen.push_back(read_as("A", label_at({x, 400}), symbology));
      video.add(seen);
    }
    EXPECT_EQ(video.texts(), symbology == Symbology::kEan13 ? Texts{"A"} : (Texts{"A", "?"}));
  }
}

TEST(Tracker, GivesNoRowToWhatStandsBesideTheBeltOrFlickers) {
  Recording video;
  int frame = 0;
  for (float x = 130; x < 1150; x += 30, ++frame) {
    std::vector<Sighting> seen = {{label_at({x, 400})}, {label_at({300, 80})}};
    if (frame == 9) seen.push_back({label_at({900, 700}, 40)});
    video.add(seen, {{30, 0}, 1});
  }
  const auto rows = video.rows();
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(centre_of(rows[0].unread.at(0).corners).y, 400);
}

TEST(Tracker, GivesPassesAsItGoes) {
  Recording video;
  for (int parcel = 0; parcel < 40; ++parcel) video.carry("A");
  EXPECT_GE(video.given(), 35);
  EXPECT_EQ(video.texts().size(), 40);
}

// A random conveyor in three dimensions, and a reader that fails now and then.
class Conveyor {
 public:
  explicit Conveyor(int seed) : random_(seed, 0) {
    const bool all_twins = random_.chance(0.3);
    const bool is_web = random_.chance(0.25);
    float x = -900;
    for (int index = 0; index < 12; ++index) {
      const bool is_twin = index > 0 && (all_twins || random_.chance(0.3));
      const bool is_ruined = !is_web && random_.chance(0.15);
      parcels_.push_back({is_ruined ? "?"
                          : is_twin ? parcels_.back().text
                                    : std::to_string(index),
                          {x, is_web ? 0 : random_.between(-90, 90)},
                          is_web ? 1 : random_.between(1, 1.5),
                          is_web ? 90 : random_.between(0, 360),
                          !is_web && random_.chance(0.2) ? random_.between(-4, 4) : 0});
      x -= is_web ? 200 : random_.between(520, 900);
    }
    queues_ = !is_web && random_.chance(0.3);
    // A parcel that waits out of sight cannot be told from the next one.
    if (!is_web && !queues_ && random_.chance(0.4)) bracket_ = {700, 900};
  }

  [[nodiscard]] Texts texts() const {
    Texts all;
    for (const Parcel& parcel : parcels_) all.push_back(parcel.text);
    return all;
  }

  void play(Recording& recording) {
    const bool shows_motion = random_.chance(0.7);
    while (parcels_.back().place.x < 1100) {
      move_on();
      std::vector<Sighting> seen;
      for (const Parcel& parcel : parcels_) add_sighting(parcel, seen);
      recording.add(seen, shows_motion ? Motion{{step_ * way_, 0}, 0.8F} : Motion{});
    }
  }

 private:
  struct Parcel {
    std::string text;
    Point place;
    float nearness;
    float degrees;
    float spin;
    int wait = 0;
  };

  void move_on() {
    float limit = std::numeric_limits<float>::max();
    for (Parcel& parcel : parcels_) {
      parcel.wait =
          parcel.wait <= 0 && queues_ && random_.chance(0.03) ? random_.integer(4, 14) : parcel.wait - 1;
      const float step = parcel.wait > 0 ? 0 : std::min(step_, limit - parcel.place.x);
      parcel.place.x += step;
      parcel.degrees += parcel.spin * step / step_;
      limit = queues_ ? parcel.place.x - 500 : limit;
    }
  }

  void add_sighting(const Parcel& parcel, std::vector<Sighting>& seen) {
    const float scale = parcel.nearness / std::max(1 + lean_ * parcel.place.x, 0.2F);
    const Point centre = Point{way_ * parcel.place.x, parcel.place.y} * scale + kView * 0.5F;
    const Corners whole = label_at(centre + Point{random_.between(-2, 2), random_.between(-2, 2)},
                                   parcel.degrees, Point{220, 60} * scale);
    // The longest run of the middle line that is in sight.
    Interval longest;
    for (Interval run; run.to < 1; run.to += 0.05F) {
      const Point place =
          between(between(whole[0], whole[3], 0.5F), between(whole[1], whole[2], 0.5F), run.to);
      const bool is_hidden =
          place.x < 0 || place.x > kView.x || (place.x > bracket_.from && place.x < bracket_.to);
      if (is_hidden) run.from = run.to;
      if (run.size() > longest.size()) longest = run;
    }
    if (longest.size() < 0.3F || random_.chance(0.07)) return;
    if (longest.size() > 0.93F && parcel.text != "?" && random_.chance(0.85))
      return seen.push_back(read_as(parcel.text, whole));
    const Corners part = {between(whole[0], whole[1], longest.from), between(whole[0], whole[1], longest.to),
                          between(whole[3], whole[2], longest.to), between(whole[3], whole[2], longest.from)};
    seen.push_back({random_.chance(0.5) ? part : upside_down(part), std::nullopt,
                    longest.size() > 0.93F ? Reason::kDamaged : Reason::kCutOff});
  }

  Random random_;
  float step_ = random_.between(20, 60);
  float way_ = random_.chance(0.5) ? 1 : -1;
  float lean_ = random_.chance(0.5) ? random_.between(-3e-4, 3e-4) : 0;
  bool queues_ = false;
  Interval bracket_;
  std::vector<Parcel> parcels_;
};

TEST(Tracker, GivesEachSymbolOfAnyConveyorExactlyOnePass) {
  for (int seed = 0; seed < 150; ++seed) {
    Conveyor conveyor(seed);
    Recording video;
    conveyor.play(video);
    Texts expected = conveyor.texts();
    Texts found = video.texts();
    std::ranges::sort(expected);
    std::ranges::sort(found);
    EXPECT_EQ(found, expected) << "seed " << seed;
  }
}

}  // namespace
}  // namespace beltscan::test
