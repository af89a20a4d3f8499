#pragma once

#include <sys/types.h>

#include <optional>

#include "batch/text_file.h"
#include "beltscan/batch.h"
#include "media/containers/listing_rules.h"
#include "media/containers/source.h"

namespace beltscan {

// A file on disk, or a stream, that is yet to be opened. It is the holder of its items.
struct InputFile {
  enum class Kind : std::uint8_t {
    kFrame,  // by its name
    kOther,  // its content will tell
    kSkipped,
    kError,
  };

  Kind kind = Kind::kFrame;
  std::string path;
  bool named = false;  // the user asked for this very file, so that it is an error if it is no image
  std::string error{};
};

// The files of a batch's inputs and of the folders among them, in order.
class FileWalk {
 public:
  // The rules must outlive it. Throws UsageError if the list of files cannot be opened.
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

// The file on disk that holds `path`: itself, or an archive that it leads into. Empty if there is none.
std::string holder_of(const std::string& path);

// Up to the last slash, with it.
inline std::string_view folder_of(std::string_view path) {
  return path.substr(0, path.rfind('/') + 1);
}

// Adds it to the first few of a run, unless it is empty.
void keep_warning(std::string warning, std::vector<std::string>& warnings);

ListingRules rules_of(const Batch& batch);

}  // namespace beltscan
