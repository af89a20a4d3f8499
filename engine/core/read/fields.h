#pragma once

#include "core/image.h"
#include "core/judge/ledger.h"

// An interlaced frame is two pictures, taken one after the other: its even rows and its odd rows. What moved
// between these fields is combed, and can only be read from one of them at a time.
namespace beltscan {

// Whether the frame is combed at any of the candidates that it did not read.
bool shows_combing(Image& frame, std::span<const Candidate> candidates);

// One field at the size of the frame, with the rows of the other filled in from their neighbours.
void draw_field(const GreyView& frame, int parity, GreyBuffer& field);

// Joins the candidates of the whole frame and of its two fields, so that each symbol is there once.
std::vector<Candidate> join_fields(Image& frame, std::vector<Candidate> whole,
                                   const std::array<std::vector<Candidate>, 2>& fields);

}  // namespace beltscan
