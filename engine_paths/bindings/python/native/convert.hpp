// What the modules share: errors, options, arrays and callbacks. The Python layer above checks
// shapes and gives things their names, so arrays arrive here as contiguous doubles.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <memory>
#include <string_view>
#include <tuple>

#include "engine_paths/engine_paths.hpp"

namespace engine_paths::python {

namespace nb = nanobind;

using Numbers = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <int Width>
using Rows = nb::ndarray<const double, nb::shape<-1, Width>, nb::c_contig, nb::device::cpu>;
using Triple = std::array<double, 3>;

inline glm::dvec3 vec(const Triple& v) {
    return {v[0], v[1], v[2]};
}

inline Triple triple(const glm::dvec3& v) {
    return {v.x, v.y, v.z};
}

inline glm::dvec3 row(const Rows<3>& rows, std::size_t i) {
    return {rows(i, 0), rows(i, 1), rows(i, 2)};
}

/// Messages quote what files hold, which need not be UTF-8.
inline nb::object text(std::string_view bytes) {
    return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

inline nb::list texts(std::span<const std::string> all) {
    nb::list result;
    for (const std::string& each : all) result.append(text(each));
    return result;
}

inline nb::bytes to_bytes(const std::vector<std::byte>& bytes) {
    return nb::bytes(bytes.data(), bytes.size());
}

inline std::span<const std::byte> view(const nb::bytes& bytes) {
    return {static_cast<const std::byte*>(bytes.data()), bytes.size()};
}

// ---- Errors ----

[[noreturn]] inline void raise(const Error& error) {
    const nb::object exception =
        nb::module_::import_("engine_paths._errors")
            .attr("from_native")(static_cast<int>(error.code), text(error.message), error.waypoint);
    PyErr_SetObject(exception.type().ptr(), exception.ptr());
    throw nb::python_error();
}

template <class T>
T unwrap(Result<T> result) {
    if (!result) raise(result.error());
    return *std::move(result);
}

/// Runs `work` with the GIL released.
template <class Work>
auto released(const Work& work) {
    const nb::gil_scoped_release release;
    return work();
}

/// Lets the core call Python. The core cannot be unwound through, so what a callback raises is kept
/// until it has returned, and meanwhile each callback gives an answer that ends the work.
class Callbacks {
public:
    template <class Answer, class Call>
    Answer call(Answer refusal, const Call& python) {
        if (raised_) return refusal;
        const nb::gil_scoped_acquire acquire;
        try {
            return python();
        } catch (...) {
            raised_ = std::current_exception();
            return refusal;
        }
    }

    /// Runs `work` with the GIL released, and gives the value of its Result or raises.
    template <class Work>
    auto run(const Work& work) {
        auto result = released(work);
        if (raised_) std::rethrow_exception(raised_);
        return unwrap(std::move(result));
    }

    /// `source` is None, a NativeObstacles or a Python function. It must outlive the result.
    Obstacles obstacles(nb::handle source);
    /// `listener` may be None: the result also lets Ctrl-C through.
    std::function<bool(double)> progress(nb::handle listener);

private:
    std::exception_ptr raised_;
};

template <class Work>
auto run(const Work& work) {
    return unwrap(released(work));
}

/// A grid's or a world's distance function, which needs no GIL.
struct NativeObstacles {
    Obstacles distance;
};

// ---- Options ----

/// The names of an enumeration's values, in order.
using Choices = std::initializer_list<std::string_view>;

/// Keyword options. One that is absent or None leaves its setting at the core's default.
class Options {
public:
    explicit Options(nb::dict given) : given_(std::move(given)) {}

    /// None if it is absent.
    nb::handle get(const char* name) const {
        PyObject* const value = PyDict_GetItemString(given_.ptr(), name);
        return value ? value : Py_None;
    }

    template <class T>
    void read(const char* name, T& setting) const {
        if (!get(name).is_none()) convert(name, get(name), setting);
    }

    template <class Enum>
    void choose(const char* name, Enum& setting, Choices choices) const {
        if (!get(name).is_none()) setting = static_cast<Enum>(index_of(name, choices));
    }

    template <class Enum>
    void choose(const char* name, std::optional<Enum>& setting, Choices choices) const {
        if (!get(name).is_none()) choose(name, setting.emplace(), choices);
    }

    template <class T>
    static void convert(const char* name, nb::handle value, std::optional<T>& setting) {
        convert(name, value, setting.emplace());
    }

    template <class T>
    static void convert(const char* name, nb::handle value, T& setting) {
        if constexpr (std::is_same_v<T, glm::dvec3>) {
            std::vector<double> parts;
            if (!nb::try_cast(value, parts) || parts.size() < 2 || parts.size() > 3) {
                wrong_type(name, "two or three numbers", value);
            }
            parts.push_back(0.0);
            setting = {parts[0], parts[1], parts[2]};
        } else if constexpr (std::is_same_v<T, bool>) {
            // By value, so that NumPy's are taken too.
            if (nb::hasattr(value, "__len__") ||
                (!value.equal(nb::bool_(true)) && !value.equal(nb::bool_(false)))) {
                wrong_type(name, "True or False", value);
            }
            setting = value.equal(nb::bool_(true));
        } else if (!nb::try_cast(value, setting)) {
            wrong_type(name,
                       std::is_floating_point_v<T>      ? "a number"
                       : std::is_integral_v<T>          ? "a whole number, not negative"
                       : std::is_same_v<T, std::string> ? "a string"
                                                        : "a list of strings",
                       value);
        }
    }

private:
    [[noreturn]] static void wrong_type(const char* name, const char* wanted, nb::handle value) {
        nb::raise_type_error("%s must be %s, not %.60s", name, wanted, nb::repr(value).c_str());
    }

    std::size_t index_of(const char* name, Choices choices) const {
        std::string word;
        read(name, word);
        const auto* found = std::find(choices.begin(), choices.end(), word);
        if (found != choices.end()) return found - choices.begin();
        std::string message = std::string(name) + " cannot be '" + word + "'; give one of";
        for (const std::string_view choice : choices) (message += ' ') += choice;
        raise({ErrorCode::invalid_option, std::nullopt, message});
    }

    nb::dict given_;
};

// ---- Arrays ----

/// Hands `values` to NumPy, as rows of `width`, or flat if that is 1.
template <class T>
nb::object to_array(std::unique_ptr<T[]> values, std::size_t rows, std::size_t width) {
    const nb::capsule owner(values.get(),
                            [](void* data) noexcept { delete[] static_cast<T*>(data); });
    const std::size_t shape[] = {rows, width};
    return nb::cast(nb::ndarray<nb::numpy, T>(values.release(), width == 1 ? 1 : 2, shape, owner));
}

/// An array of `T` from a container whose elements are each `width` of them.
template <class T, class Container>
nb::object copy_to_array(const Container& items, std::size_t width = 1) {
    auto values = std::make_unique_for_overwrite<T[]>(items.size() * width);
    std::copy_n(reinterpret_cast<const T*>(items.data()), items.size() * width, values.get());
    return to_array(std::move(values), items.size(), width);
}

/// The numbers in a value: one, or the doubles of a vector, a quaternion or an array of them.
template <class T>
inline constexpr std::size_t numbers_in = std::is_scalar_v<T> ? 1 : sizeof(T) / 8;
static_assert(numbers_in<glm::dvec3> == 3);

/// One field of many items, as it goes to NumPy. A quaternion is x, y, z, w, as SciPy has it.
template <class T>
class Column {
public:
    explicit Column(std::size_t rows)
        : values_(std::make_unique_for_overwrite<Scalar[]>(rows * width)), rows_(rows) {}

    void set(std::size_t i, const T& value) {
        if constexpr (std::is_arithmetic_v<T>) {
            values_[i] = value;
        } else {
            static_assert(offsetof(glm::dquat, x) == 0);
            std::copy_n(reinterpret_cast<const double*>(&value), width, &values_[i * width]);
        }
    }

    nb::object finish() { return to_array(std::move(values_), rows_, width); }

private:
    using Scalar = std::conditional_t<std::is_arithmetic_v<T>, T, double>;
    static constexpr std::size_t width = numbers_in<T>;

    std::unique_ptr<Scalar[]> values_;
    std::size_t rows_;
};

/// An array for each of the `fields` of item(0) to item(count - 1), made with the GIL released.
template <class Item, class... Fields>
nb::tuple columns(std::size_t count, const Item& item, Fields... fields) {
    using Value = decltype(item(count));
    return [&](auto... column) {
        released([&] {
            for (std::size_t i = 0; i < count; ++i) {
                const Value value = item(i);
                (column.set(i, std::invoke(fields, value)), ...);
            }
        });
        return nb::make_tuple(column.finish()...);
    }(Column<std::remove_cvref_t<std::invoke_result_t<Fields, const Value&>>>(count)...);
}

template <class Items, class... Fields>
nb::tuple columns_of(const Items& items, Fields... fields) {
    return columns(items.size(), [&](std::size_t i) { return items[i]; }, fields...);
}

/// One array, of `evaluate` at each of `inputs`.
template <class Evaluate>
nb::object map(const Numbers& inputs, const Evaluate& evaluate) {
    return columns(
        inputs.size(), [&](std::size_t i) { return evaluate(inputs(i)); }, std::identity{})[0];
}

inline void require_same_count(std::size_t first, std::size_t second) {
    if (first != second) throw nb::value_error("the arrays must have the same length");
}

template <class Item>
nb::tuple closest_columns(std::size_t count, const Item& item) {
    return columns(count, item, &Closest::distance, &Closest::position, &Closest::gap);
}

template <class Curve>
nb::tuple sample_many(const Curve& curve, const Numbers& distances) {
    return columns(
        distances.size(), [&](std::size_t i) { return curve.sample(distances(i)); },
        &Sample::position, &Sample::tangent, &Sample::curvature);
}

// ---- Between the files of _core ----

/// From an array for each field that is given, in which NaN leaves a waypoint's field unset.
std::vector<Waypoint> read_waypoints(const nb::dict& fields);
/// The reverse, with only the fields that some waypoint sets.
nb::dict write_waypoints(std::span<const Waypoint> waypoints, std::size_t channel_count);
MotionOptions read_motion_options(const Options& given);

void bind_fits(nb::module_& module);
void bind_paths(nb::module_& module);
void bind_motions(nb::module_& module);
void bind_driving(nb::module_& module);
void bind_files(nb::module_& module);

}  // namespace engine_paths::python
