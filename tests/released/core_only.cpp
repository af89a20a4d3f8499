// Links beltscan::core and nothing else.

#include <beltscan/decoder.h>

int main() {
  // The Code 128 "A1".
  std::vector<std::uint8_t> row(24, 255);
  bool is_bar = true;
  for (const char width : std::string_view("2114121113231232211411222331112")) {
    row.insert(row.end(), 2 * static_cast<std::size_t>(width - '0'), is_bar ? 0 : 255);
    is_bar = !is_bar;
  }
  row.insert(row.end(), 24, 255);
  const int width = static_cast<int>(row.size());
  const beltscan::FrameResult frame =
      beltscan::Decoder().decode(beltscan::GreyView{row.data(), width, 1, width});
  return frame.symbols.size() == 1 && frame.symbols[0].text == "A1" ? 0 : 1;
}
