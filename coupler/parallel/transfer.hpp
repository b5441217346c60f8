#pragma once

#include <cstddef>
#include <span>

#include "coupler/parallel/communicator.hpp"

// Messages whose sizes both ends know beforehand, for work that is repeated at every step of a model.

namespace twoscale {

/// Bytes that go from one rank to another. The span is their source on the first, and their destination on the second.
struct Transfer {
    int from;
    int to;
    std::span<std::byte> bytes;
};

/// Carries out those transfers that have this rank at just one end, and waits for no rank but their other ends. Two
/// ranks must list the transfers between them in the same order.
void transfer(const Communicator& comm, std::span<const Transfer> transfers);

/// Collective. Where each byte is zero on all ranks but one, gives every rank all of them, bit for bit.
void overlay(const Communicator& comm, std::span<std::byte> bytes);

}  // namespace twoscale
