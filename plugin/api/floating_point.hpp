#pragma once

#include <cfenv>

namespace twoscale {

/// Turns a host's floating-point traps off for the life of the object, and then puts back its traps and flags. A
/// missing value is a NaN here, and merely comparing one would trap.
class WithoutTraps {
public:
    WithoutTraps() { std::feholdexcept(&host_); }
    WithoutTraps(const WithoutTraps&) = delete;
    WithoutTraps& operator=(const WithoutTraps&) = delete;
    ~WithoutTraps() { std::fesetenv(&host_); }

private:
    std::fenv_t host_{};
};

}  // namespace twoscale
