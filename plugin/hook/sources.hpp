#pragma once

#include <string_view>

// The files that the hook puts in a model's tree. The build compiles them in, so the command needs nothing beside it.

namespace twoscale {

extern const std::string_view hook_registry;
extern const std::string_view hook_fortran;
extern const std::string_view hook_seek;
extern const std::string_view mpas_registry;
extern const std::string_view mpas_fortran;
extern const std::string_view hook_column;
extern const std::string_view fortran_module;

}  // namespace twoscale
