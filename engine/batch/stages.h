#pragma once

#include <tbb/parallel_pipeline.h>

#include <deque>
#include <ranges>

#include "batch/hand_off.h"
#include "batch/slots.h"
#include "batch/threads.h"

namespace beltscan {

// Takes tasks through a list of stages, on several threads.
template <typename Task>
class Stages {
 public:
  using Work = std::function<void(Task&)>;
  // The first stage, which is serial. It returns the task's weight in slots, or 0 if there is nothing more.
  using Fill = std::function<std::size_t(Task&)>;

  Stages(int threads, Fill fill) : threads_(threads), slots_(threads), fill_(std::move(fill)) {}

  Stages& then_in_parallel(Work work) { return then(tbb::filter_mode::parallel, std::move(work)); }
  // Adds a stage that takes one task at a time, in the order in which they were filled.
  Stages& then_in_order(Work work) { return then(tbb::filter_mode::serial_in_order, std::move(work)); }

  // Runs all tasks through the stages, and passes on what a stage throws.
  void run() {
    auto chain = tbb::make_filter<void, Slot*>(tbb::filter_mode::serial_in_order,
                                               [this](tbb::flow_control& flow) { return begin(flow); });
    for (Stage& stage : stages_ | std::views::take(stages_.size() - 1))
      chain = chain & filter_of<Slot*>(stage);
    const auto whole = chain & filter_of<void>(stages_.back());
    run_on_threads(threads_, [&] { tbb::parallel_pipeline(slots_.size(), whole); });
  }

 private:
  struct Slot {
    Task task;
    HandOff hand_off;
  };

  struct Stage {
    Stage(tbb::filter_mode its_mode, Work its_work) : mode(its_mode), work(std::move(its_work)) {}

    Slot* take(Slot* slot) {
      const HandOff::Turn of_task(&slot->hand_off);
      const HandOff::Turn of_stage(mode != tbb::filter_mode::parallel ? &hand_off : nullptr);
      work(slot->task);
      return slot;
    }

    tbb::filter_mode mode;
    Work work;
    HandOff hand_off;
  };

  template <typename Output>
  static tbb::filter<Slot*, Output> filter_of(Stage& stage) {
    return {stage.mode, [&stage](Slot* slot) { return static_cast<Output>(stage.take(slot)); }};
  }

  Stages& then(tbb::filter_mode mode, Work work) {
    stages_.emplace_back(mode, std::move(work));
    return *this;
  }

  Slot* begin(tbb::flow_control& flow) {
    const HandOff::Turn of_stage(&filling_);
    Slot& slot = slots_.next();
    const HandOff::Turn of_task(&slot.hand_off);
    slot.task = {};
    if (!slots_.fill([&] { return fill_(slot.task); })) flow.stop();
    return &slot;
  }

  int threads_;
  Slots<Slot> slots_;
  Fill fill_;
  HandOff filling_;
  std::deque<Stage> stages_;
};

}  // namespace beltscan
