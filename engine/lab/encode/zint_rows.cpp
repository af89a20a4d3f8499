#include "lab/encode/zint_rows.h"

#include <fmt/core.h>
#include <zint.h>

#include <algorithm>
#include <memory>

#include "beltscan/error.h"
#include "core/numbers.h"
#include "core/symbology/traits.h"

namespace beltscan {

std::vector<Pattern::Row> zint_rows(int kind, std::string_view data, int option) {
  const std::unique_ptr<zint_symbol, void (*)(zint_symbol*)> symbol(ZBarcode_Create(), ZBarcode_Delete);
  if (!symbol) throw std::bad_alloc();
  symbol->symbology = kind;
  symbol->option_2 = option;
  symbol->input_mode = DATA_MODE | GS1NOCHECK_MODE;  // our own table is the newer one
  const std::string terminated(data);
  if (ZBarcode_Encode(symbol.get(), reinterpret_cast<const unsigned char*>(terminated.c_str()),
                      count_of(data)) >= ZINT_ERROR) {
    const std::string_view message = symbol->errtxt;
    throw UsageError(
        fmt::format("cannot encode this text: {}", message.substr(message.find(' ', message.find(':')) + 1)));
  }
  const auto is_dark = [&](int row, int column) {
    return (symbol->encoded_data[row][column / 8] >> (column % 8) & 1) != 0;
  };
  int first = symbol->width;
  int last = 0;
  for (int cell = 0; cell < symbol->rows * symbol->width; ++cell) {
    if (!is_dark(cell / symbol->width, cell % symbol->width)) continue;
    first = std::min(first, cell % symbol->width);
    last = std::max(last, cell % symbol->width);
  }
  constexpr int kUsualHeight = 40;
  std::vector<Pattern::Row> rows(symbol->rows);
  for (int row = 0; row < symbol->rows; ++row) {
    for (int column = first; column <= last; ++column) rows[row].dark.push_back(is_dark(row, column));
    rows[row].height = symbol->row_height[row] > 0 ? nearest(symbol->row_height[row]) : kUsualHeight;
  }
  return rows;
}

std::vector<Pattern::Row> zint_rows(Symbology symbology, std::string_view data, int option) {
  constexpr int kMostKinds = 200;
  const std::string wanted = fmt::format("BARCODE_{}", traits_of(symbology).encoder);
  std::array<char, 32> name{};
  for (int kind = 1; kind < kMostKinds; ++kind) {
    if (ZBarcode_BarcodeName(kind, name.data()) == 0 && wanted == name.data())
      return zint_rows(kind, data, option);
  }
  throw UsageError(fmt::format("this libzint cannot draw {}", name_of(symbology)));
}

}  // namespace beltscan
