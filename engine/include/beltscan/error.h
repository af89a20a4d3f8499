#pragma once

#include <stdexcept>

// The library's exceptions. Each message is one line for a person, which names the file and the cause. An
// image that cannot be read is not an exception: it gives a result with Status::kError.
namespace beltscan {

// The work could not be finished, for example because a file cannot be written. Catching this catches
// UsageError too.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The caller asked for something that cannot be done, such as an unknown name or options that conflict.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace beltscan
