// How every call that can fail reports it. The library never throws and never prints.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>

namespace engine_paths {

enum class ErrorCode {
    invalid_input = 1,  ///< Too few points, a number that is not finite, times out of order...
    invalid_option,     ///< An option outside its stated range.
    no_solution,        ///< The input is well formed, but nothing meets all that it asks.
    too_large,          ///< Past a stated limit.
    bad_format,         ///< A file or byte string that is damaged, ambiguous or too new.
    io_failure,         ///< The system could not read or write a file.
};

struct Error {
    ErrorCode code = ErrorCode::invalid_input;
    /// Index, from 0, of the waypoint at fault. For a leg, the waypoint at which it ends.
    std::optional<std::size_t> waypoint;
    /// What is wrong and what to change. Starts with "waypoint 7: " when `waypoint` is set.
    std::string message;
};

/// A value, or the Error that says why there is none. Test it before use.
template <class T>
class [[nodiscard]] Result {
public:
    Result(T value) : value_(std::move(value)) {}
    Result(Error error) : error_(std::move(error)) {}

    explicit operator bool() const { return value_.has_value(); }

    T& operator*() & { return *value_; }
    const T& operator*() const& { return *value_; }
    T operator*() && { return std::move(*value_); }
    T* operator->() { return &*value_; }
    const T* operator->() const { return &*value_; }

    /// Meaningful only when there is no value.
    const Error& error() const { return error_; }

private:
    std::optional<T> value_;
    Error error_;
};

}  // namespace engine_paths
