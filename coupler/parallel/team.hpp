#pragma once

#include "twoscale/coupler/parallel/communicator.hpp"

namespace twoscale {

using Team [[deprecated("use Communicator")]] = Communicator;

}  // namespace twoscale
