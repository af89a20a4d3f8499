// Which frames of a sequence are fitted.

#include "batch/passes/fit_schedule.h"

#include "support.h"

namespace beltscan::test {
namespace {

// A letter for each of 17 frames of 1000 pixels that move alike: F if all its sites are fitted, f if those
// that are not cut off are, and else a dot.
std::string schedule_for(const Motion& motion, bool is_video = true, int read_by_a_fit = -1) {
  Scene scene;
  FitSchedule schedule;
  std::string letters;
  for (int index = 0; index < 17; ++index) {
    Observation observation;
    observation.frame.width = observation.frame.height = 1000;
    if (is_video) observation.frame.time = index / 25.0;
    observation.motion = index > 0 ? motion : Motion();
    scene.advance(observation);
    const Fitting fitting = schedule.next(scene);
    letters += fitting == Fitting::kAll ? 'F' : fitting == Fitting::kNone ? '.' : 'f';
    if (index == read_by_a_fit) schedule.note_success();
  }
  return letters;
}

TEST(FitSchedules, SpreadAFewViewsOverTheWayThroughThePicture) {
  EXPECT_EQ(schedule_for({{55, 0}, 1}), "F...f...f...f...f");
}

TEST(FitSchedules, SeldomExamineAPictureThatHasNotChanged) {
  EXPECT_EQ(schedule_for({{}, 1, true}), "F...............F");
}

TEST(FitSchedules, TryOftenWhereThePictureMovesAsLittleAsInAHand) {
  EXPECT_EQ(schedule_for({{3, 0}, 1}), "F..f..f..f..f..f.");
}

TEST(FitSchedules, TakeEveryFrameWhereASymbolHasFewViews) {
  EXPECT_EQ(schedule_for({{250, 0}, 1}), std::string(17, 'F'));
  EXPECT_EQ(schedule_for({{55, 0}, 1}, false), std::string(17, 'F'));
}

TEST(FitSchedules, GiveAReadByAFitTheChanceOfASecond) {
  EXPECT_EQ(schedule_for({{55, 0}, 1}, true, 4), "F...ff...f...f...");
}

}  // namespace
}  // namespace beltscan::test
