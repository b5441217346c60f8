#pragma once

#include "adapters/cf/catalogue.hpp"

namespace twoscale {

/// How a flux at the surface is written in time: at each time, or as a sum or a mean over a period.
struct Flux {
    enum class Kind { Instant, Sum, Mean };
    Kind kind = Kind::Instant;
    std::string setting = "auto";  ///< of the case's key
    /// By record. One is unknown if it is the output step, or begins at a start that is not given.
    std::vector<Period> periods = {};
    bool has_periods = false;  ///< whether the file states one for some time
    bool settled = true;       ///< whether the file or the case says enough to read it
    Warnings notes = {};       ///< that apply if it is used

    [[nodiscard]] Period period(std::size_t record) const {
        return kind == Kind::Instant ? unknown_period : periods[record];
    }
};

/// `setting` is the value of the case's `key`, and `length` is the cf.accumulation_period that applies, or 0.
[[nodiscard]] Flux flux_of(const Catalogue& catalogue, const Quantity& quantity, const std::string& key,
                           const std::string& setting, Time length);

/// Throws InputError, naming the key, for a flux that is not settled.
[[noreturn]] void refuse_period(const Quantity& quantity, const std::string& key);

}  // namespace twoscale
