#pragma once

namespace twoscale {

[[nodiscard]] const char* version();

}  // namespace twoscale
