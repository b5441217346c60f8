#pragma once

#include "adapters/cf/catalogue.hpp"

namespace twoscale {

/// How a flux at the surface is written in time: at each time, or as a sum or a mean over a period.
class Flux {
public:
    enum class Kind { Instant, Sum, Mean };

    Flux() = default;
    /// `setting` is the value of the case's `key`, and `length` is the cf.accumulation_period that applies, or 0.
    Flux(const Catalogue& catalogue, const Quantity& quantity, std::string key, std::string setting, Time length);

    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] const std::string& setting() const { return setting_; }
    [[nodiscard]] bool has_periods() const { return has_periods_; }
    /// The period of one record's sum or mean. It is unknown if it is the output step, or begins at a start that is not
    /// given.
    [[nodiscard]] Period period(std::size_t record) const;
    /// Whether the file or the case says enough to read it. If not, `refuse` throws InputError that names the key.
    [[nodiscard]] bool settled() const;
    [[noreturn]] void refuse() const;
    /// Warns where the case contradicts the file, or a mean's start is assumed.
    void warn(Warnings& notes) const;

private:
    [[nodiscard]] Period stated(std::size_t record) const;
    [[nodiscard]] Kind stated_kind() const;
    [[nodiscard]] Time era5_length() const;

    const Catalogue* catalogue_ = nullptr;
    Quantity quantity_;
    std::string key_;
    std::string setting_ = "auto";
    Time length_ = 0;
    Time era5_length_ = 0;
    Kind kind_ = Kind::Instant;
    bool has_periods_ = false;  ///< the file states a period for some time
    bool running_ = false;      ///< two stated periods share their start
};

}  // namespace twoscale
