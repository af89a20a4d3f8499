#pragma once

#include <deque>
#include <map>

#include "batch/file_stamp.h"
#include "batch/inputs.h"
#include "media/file.h"

namespace beltscan {

// A sequence is a video, a file of several pages, or the images of one folder. An error that belongs to none
// of those is a sequence of its own.
struct Sequence {
  std::string name;    // a folder's name ends in a slash
  std::string holder;  // the file on disk that it lies in, or the folder
  FileStamp stamp;
  bool is_error = false;
  bool is_video = false;
};

// Lists a batch's inputs as sequences. A folder's own sequence comes after all else in it, since only then
// are its images known.
class Sequences {
 public:
  // The stamps of folders are taken only if `with_stamps` is set.
  Sequences(const Batch& batch, bool with_stamps, std::vector<std::string> own_files);
  Sequences(const Sequences&) = delete;
  Sequences& operator=(const Sequences&) = delete;

  // Goes on to the next sequence, and passes over what is left of the last.
  bool next(Sequence& sequence);
  // Gives the next item of the present sequence.
  bool next(Item& item);

  [[nodiscard]] const SkippedFiles& skipped() const { return skipped_; }

 private:
  // The least that is needed to find an image again.
  struct Still {
    std::string name;  // within its folder
    std::int64_t offset = -1;
    std::int64_t size = 0;
    bool is_spooled = false;
    std::unique_ptr<std::string> error{};
  };
  struct Folder {
    Sequence sequence;
    std::string prefix;
    bool is_on_disk = true;
    std::vector<Still> stills{};
  };

  [[nodiscard]] bool is_stopped() const { return batch_->stop != nullptr && *batch_->stop; }
  bool fetch(std::size_t count);
  void open_next_file();
  void close_folders(const std::string* path);
  bool begins_sequence();
  void keep_still(Item item);
  void begin(Folder folder);

  const Batch* batch_;
  ListingRules rules_;
  bool with_stamps_;
  std::vector<std::string> own_files_;
  FileWalk files_;
  InputFile file_;
  FileStamp stamp_;
  std::optional<ItemStream> items_;
  std::deque<Item> ahead_;
  bool is_exhausted_ = false;

  std::map<std::string, Folder> open_;
  std::deque<Folder> closed_;
  File spool_;  // holds an archive's images, since it may have them in any order and can be read in only one

  std::optional<Folder> folder_;  // the present sequence, last image first
  std::optional<std::string> video_;
  bool has_given_frame_ = false;
  bool is_one_video_ = false;  // and not an archive whose start is damaged
  SkippedFiles skipped_;
};

}  // namespace beltscan
