#include "frame_stream.h"

#include <condition_variable>
#include <csignal>
#include <deque>
#include <utility>

#include "beltscan/error.h"

namespace beltscan::python {
namespace {

constexpr std::size_t kMostWaiting = 64;
// A batch that takes longer to stop is waiting for a pipe or for storage, and is left to end by itself.
constexpr std::chrono::seconds kTimeToStop{2};

// The interpreter's handlers would interrupt this thread's reads, and those of the threads that it starts.
void leave_signals_to_others() {
  sigset_t signals;
  ::sigfillset(&signals);
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) ::sigdelset(&signals, fault);
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

struct FrameStream::Shared {
  void produce(Batch batch, Run* run) {
    leave_signals_to_others();
    batch.stop = &stop;
    BatchReport own;
    std::exception_ptr thrown;
    try {
      own = run(batch, [this](const FrameResult& frame, const Totals&) { add(frame); });
    } catch (...) {
      thrown = std::current_exception();
    }
    const std::scoped_lock lock(mutex);
    report = std::move(own);
    failure = thrown;
    is_over = true;
    changed.notify_all();
  }

  void add(const FrameResult& frame) {
    std::unique_lock lock(mutex);
    changed.wait(lock, [this] { return stop || waiting.size() < kMostWaiting; });
    if (stop) throw Error("the batch was closed");
    waiting.push_back(frame);
    changed.notify_all();
  }

  std::atomic<bool> stop = false;
  std::mutex mutex;
  std::condition_variable changed;
  std::deque<FrameResult> waiting;
  std::int64_t dropped = 0;
  BatchReport report;
  std::exception_ptr failure;
  bool is_over = false;
};

FrameStream::FrameStream(const Batch& batch, Run* run) : shared_(std::make_shared<Shared>()) {
  // Stopped before it begins, a batch only checks its arguments.
  const std::atomic<bool> at_once = true;
  Batch trial = batch;
  trial.stop = &at_once;
  trial.files_from.clear();
  run(trial, {});
  thread_ = std::make_unique<std::thread>(&Shared::produce, shared_, batch, run);
}

FrameStream::Shared& FrameStream::own_state() const {
  if (::getpid() != process_) throw UsageError("a batch cannot go on in a forked process; start one there");
  return *shared_;
}

std::optional<FrameResult> FrameStream::after(std::int64_t taken, std::chrono::milliseconds patience) {
  Shared& shared = own_state();
  std::unique_lock lock(shared.mutex);
  for (; shared.dropped < taken && !shared.waiting.empty(); ++shared.dropped) shared.waiting.pop_front();
  shared.changed.notify_all();
  shared.changed.wait_for(lock, patience,
                          [&] { return shared.stop || shared.is_over || !shared.waiting.empty(); });
  if (shared.stop) return std::nullopt;
  if (!shared.waiting.empty()) return shared.waiting.front();
  if (shared.failure) std::rethrow_exception(std::exchange(shared.failure, nullptr));
  return std::nullopt;
}

bool FrameStream::has_ended() const {
  Shared& shared = own_state();
  const std::scoped_lock lock(shared.mutex);
  return shared.stop || (shared.is_over && shared.waiting.empty() && !shared.failure);
}

BatchReport FrameStream::report() const {
  Shared& shared = own_state();
  const std::scoped_lock lock(shared.mutex);
  return shared.report;
}

void FrameStream::close() {
  // In a forked child, the thread's copy can be neither joined nor destroyed. It keeps the shared state
  // alive.
  if (::getpid() != process_) return void(std::ignore = thread_.release());
  std::call_once(closed_, [this] {
    std::unique_lock lock(shared_->mutex);
    shared_->stop = true;
    shared_->changed.notify_all();
    shared_->changed.wait_for(lock, kTimeToStop, [this] { return shared_->is_over; }) ? thread_->join()
                                                                                      : thread_->detach();
  });
}

}  // namespace beltscan::python
