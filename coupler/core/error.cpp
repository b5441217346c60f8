#include "coupler/core/error.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale {

void Warnings::keep(const Remark& remark) {
    for (Remark& known : remarks_) {
        if (known.code != remark.code || known.assumption != remark.assumption) continue;
        if (known.text == remark.text) return;
        if (known.names.empty() || remark.names.empty() || known.names.front() == remark.names.front()) continue;
        for (const std::string& name : remark.names) {
            if (std::ranges::find(known.names, name) == known.names.end()) known.names.push_back(name);
        }
        return;
    }
    remarks_.push_back(remark);
}

void Warnings::sort() {
    std::ranges::sort(remarks_, {}, &Remark::text);
}

std::vector<std::string> Warnings::lines(bool assumptions) const {
    std::vector<std::string> lines;
    for (const Remark& remark : remarks_) {
        if (remark.assumption != assumptions) continue;
        std::vector<std::string> others;
        for (std::size_t n = 1; n < remark.names.size(); ++n) others.push_back('"' + remark.names[n] + '"');
        lines.push_back(fmt::format("{}{} [{}]", remark.text,
                                    others.empty() ? "" : " The like holds for " + join(others) + ".", remark.code));
    }
    return lines;
}

}  // namespace twoscale
