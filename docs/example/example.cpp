#include <beltscan/batch.h>

#include <iostream>

int main(int argc, char** argv) {
  beltscan::Batch batch;
  batch.inputs.assign(argv + 1, argv + argc);
  beltscan::decode_batch(batch, [](const beltscan::FrameResult& frame, const beltscan::Totals&) {
    for (const beltscan::Symbol& symbol : frame.symbols) {
      std::cout << beltscan::printable(frame.file) << ' ' << name_of(symbol.symbology) << ' '
                << beltscan::printable(symbol.text) << '\n';
    }
  });
}
