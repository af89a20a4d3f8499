#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

// The symbologies and profiles that can be read, as docs/symbologies.md lists them. All functions here are
// safe to call from any thread, none of them throws, and the views that they return last as long as the
// program.
namespace beltscan {

// A kind of barcode. Later releases add to the end, so the values stay as they are.
enum class Symbology : std::uint8_t {
  kCode128,
  kGs1128,
  kEan13,
  kEan8,
  kUpcA,
  kUpcE,
  kItf,
  kCode39,
  kCode93,
  kCodabar,
  kTelepen,
  kDataBar,
  kDataBarLimited,
  kDataBarExpanded,
  kCode11,
  kMsi,
  kPlessey,
  kIndustrial2of5,
  kIata2of5,
  kMatrix2of5,
  kPostnet,
  kPlanet,
};
inline constexpr std::size_t kSymbologyCount = 22;

// A use of a symbology that gives its text a structure, as an ISBN is a use of EAN-13.
enum class Profile : std::uint8_t {
  kIsbn,
  kItf14,
  kLogmars,
  kUspsSack,
  kUspsTray,
  kCode32,
  kPzn,
  kIdentcode,
  kLeitcode
};
inline constexpr std::size_t kProfileCount = 9;

// The facts about one symbology.
struct SymbologyInfo {
  Symbology id;
  std::string_view name;  // as results and options have it, such as "code128"
  bool on_by_default;     // whether a new DecodeOptions enables it
  int min_length;         // the fewest data characters that are accepted, unless the options give lengths
  std::string_view description;  // a line for people
};

// The facts about one profile.
struct ProfileInfo {
  Profile id;
  std::string_view name;         // as results and options have it, such as "isbn"
  Symbology carrier;             // the symbology in which it is printed
  bool self_evident;             // whether it is recognised without being named in the options
  std::string_view description;  // a line for people
};

// All symbologies and all profiles, in the order of their enumerations.
std::span<const SymbologyInfo> symbologies();
std::span<const ProfileInfo> profiles();

// The name that results and options use.
std::string_view name_of(Symbology symbology);
std::string_view name_of(Profile profile);

// Looks a name up in any usual spelling, such as "Code 128", "CODE_128", "EAN-13", "ucc128" or "I2/5".
// Returns nothing if the name is not known.
std::optional<Symbology> find_symbology(std::string_view name);
std::optional<Profile> find_profile(std::string_view name);

}  // namespace beltscan
