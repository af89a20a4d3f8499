#pragma once

#include <stdexcept>

namespace beltscan {

// The library's exceptions. Each message is one line for a person. An image that cannot be read is not an
// exception: it is a result with Status::kError.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The caller asked for something that cannot be done: an unknown name, options that conflict.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace beltscan
