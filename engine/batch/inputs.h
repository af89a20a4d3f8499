#pragma once

#include <sys/types.h>

#include <optional>

#include "batch/text_file.h"
#include "beltscan/batch.h"
#include "media/containers/listing_rules.h"
#include "media/containers/source.h"

namespace beltscan {

// A file on disk, or a stream, that is yet to be opened. It is called the *holder* of the items in it.
struct InputFile {
  enum class Kind : std::uint8_t {
    kFrame,  // Its name says that it is an image.
    kOther,  // Its content will tell what it is.
    kSkipped,
    kError,
  };

  Kind kind = Kind::kFrame;
  std::string path;
  bool named = false;  // the user named this very file, so it is an error if it is no image
  std::string error{};
};

// Lists the files of a batch's inputs, and of the folders among them, in order.
class FileWalk {
 public:
  // The rules must outlive the walk. Throws UsageError if the list of files cannot be opened.
  FileWalk(const Batch& batch, const ListingRules& rules);

  bool next(InputFile& file);

 private:
  struct Folder {
    std::string prefix;
    std::pair<dev_t, ino_t> identity;
    std::string entries{};             // each is its d_type, its name and a NUL
    std::vector<std::size_t> order{};  // where the names start, last first
  };

  std::optional<std::string> next_named();
  bool examine(InputFile& file);
  bool enter(InputFile& file, std::pair<dev_t, ino_t> identity);

  const std::vector<std::string>* inputs_;
  const ListingRules* rules_;
  std::size_t next_ = 0;
  std::optional<TextFile> list_;
  std::vector<Folder> folders_;  // from an input down to the one being walked
};

// Whether a walk has come upon one of these results files.
bool is_one_of(const InputFile& file, const std::vector<std::string>& outputs);

ItemStream items_of(const InputFile& file, const ListingRules& rules);

// The file on disk that holds `path`. That is the file itself, or the archive that it is a member of. It is
// empty if there is none.
std::string holder_of(const std::string& path);

// The path up to and including its last slash.
inline std::string_view folder_of(std::string_view path) {
  return path.substr(0, path.rfind('/') + 1);
}

// Adds a warning to a run's list, unless it is empty or the list is full.
void keep_warning(std::string warning, std::vector<std::string>& warnings);

ListingRules rules_of(const Batch& batch);

}  // namespace beltscan
