// Popper's tasks: a folder with bk.pl, exs.pl and bias.pl.
#pragma once

#include <span>
#include <vector>

#include "formats/reader.hpp"

namespace surmise::formats {

/// Whether the inputs are a folder, or all bear the names of its files.
bool names_popper_task(std::span<const Input> inputs);

/// The background, the examples and the bias, in that order. Three inputs of other names are taken
/// to be in that order already. Throws InputError.
std::vector<Input> popper_files(std::span<const Input> inputs);

/// The job's sources are those of `popper_files`.
void read_popper(const ReadJob& job);

}  // namespace surmise::formats
