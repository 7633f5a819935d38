#include "io/encodings.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <iconv.h>
#endif

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <memory>
#include <vector>

#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

Error unknown_encoding(const std::string& encoding) {
    return format_error("the encoding " + in_quotes(encoding) +
                        " is unknown; save the file as UTF-8");
}

/// `before` is the text up to the fault.
Error not_in_encoding(const std::string& before, const std::string& encoding) {
    return line_error(line_at(before, before.size()),
                      "this is not valid " + encoding + " text; save the file as UTF-8");
}

}  // namespace

#ifdef _WIN32

namespace {

/// For a name in lower case with no dashes. 0 if there is none.
UINT code_page_named(std::string_view name) {
    constexpr std::pair<std::string_view, UINT> named[] = {
        {"utf8", CP_UTF8}, {"latin1", 28591},   {"latin2", 28592},  {"koi8r", 20866},
        {"koi8u", 21866},  {"shiftjis", 932},   {"sjis", 932},      {"eucjp", 20932},
        {"gbk", 936},      {"gb2312", 936},     {"gb18030", 54936}, {"euckr", 949},
        {"big5", 950},     {"macintosh", 10000}};
    for (const auto& [known, page] : named) {
        if (name == known) return page;
    }
    constexpr std::pair<std::string_view, UINT> families[] = {
        {"cp", 0}, {"windows", 0}, {"ibm", 0}, {"iso8859", 28590}};
    for (const auto& [prefix, first] : families) {
        if (!name.starts_with(prefix)) continue;
        UINT number = 0;
        const char* const end = name.data() + name.size();
        if (std::from_chars(name.data() + prefix.size(), end, number).ptr == end && number > 0)
            return first + number;
    }
    return 0;
}

/// UTF-16 or UTF-32 as Windows' own UTF-16. What is no character becomes a lone surrogate.
std::wstring from_code_units(std::string_view bytes, std::size_t width, bool big_endian) {
    constexpr wchar_t lone_surrogate = 0xDC00;
    std::wstring wide;
    for (; bytes.size() >= width; bytes.remove_prefix(width)) {
        char32_t code = 0;
        for (std::size_t i = 0; i < width; ++i)
            code = code << 8U | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
        if (code > 0x10FFFF || (width == 4 && code >= 0xD800 && code < 0xE000)) {
            wide += lone_surrogate;
        } else if (code > 0xFFFF) {
            wide += static_cast<wchar_t>(0xD800 + ((code - 0x10000) >> 10U));
            wide += static_cast<wchar_t>(0xDC00 + (code & 0x3FFU));
        } else {
            wide += static_cast<wchar_t>(code);
        }
    }
    if (!bytes.empty()) wide += lone_surrogate;
    return wide;
}

/// Returns whether the line was valid.
bool append_wide(std::string& text, std::wstring_view line) {
    const auto length = static_cast<int>(line.size());
    const std::size_t start = text.size();
    text.resize(start + 3 * line.size());
    const int count = WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, line.data(), length,
                                          &text[start], 3 * length, nullptr, nullptr);
    text.resize(start + count);
    return count > 0;
}

bool append_narrow(std::string& text, std::string_view line, UINT page, bool lenient) {
    const auto length = static_cast<int>(line.size());
    std::wstring wide(line.size(), 0);
    wide.resize(MultiByteToWideChar(page, lenient ? 0 : MB_ERR_INVALID_CHARS, line.data(), length,
                                    wide.data(), length));
    return !wide.empty() && append_wide(text, wide);
}

/// A line at a time, since Windows does not say where a fault is.
template <class Unit, class Append>
Result<std::string> by_lines(std::basic_string_view<Unit> rest, const std::string& encoding,
                             const Append& append) {
    std::string text;
    while (!rest.empty()) {
        const std::size_t length = std::min(rest.find(Unit{'\n'}), rest.size() - 1) + 1;
        if (!append(text, rest.substr(0, length))) return not_in_encoding(text, encoding);
        rest.remove_prefix(length);
    }
    return text;
}

}  // namespace

Result<std::string> to_utf8(std::string& bytes, const std::string& encoding, bool lenient) {
    std::string name = lower_case(encoding);
    std::erase_if(name, [](char letter) { return letter == '-' || letter == '_'; });
    if (name.starts_with("utf16") || name.starts_with("utf32")) {
        const std::wstring wide =
            from_code_units(bytes, name[3] == '1' ? 2 : 4, name.ends_with("be"));
        return by_lines<wchar_t>(wide, encoding, append_wide);
    }
    const UINT page = code_page_named(name);
    if (page == 0 || !IsValidCodePage(page)) return unknown_encoding(encoding);
    return by_lines<char>(bytes, encoding, [&](std::string& text, std::string_view line) {
        return append_narrow(text, line, page, lenient);
    });
}

#else

Result<std::string> to_utf8(std::string& bytes, const std::string& encoding, bool lenient) {
    const iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    if (handle == reinterpret_cast<iconv_t>(-1)) {
        return unknown_encoding(encoding);
    }
    const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
    std::string text;
    std::vector<char> block(1 << 16);
    char* in = bytes.data();
    std::size_t in_left = bytes.size();
    while (in_left > 0) {
        char* out = block.data();
        std::size_t out_left = block.size();
        const bool stuck =
            iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) &&
            errno != E2BIG;
        text.append(block.data(), out);
        if (!stuck) continue;
        if (!lenient) {
            return not_in_encoding(text, encoding);
        }
        text += '?';
        ++in;
        --in_left;
    }
    return text;
}

#endif

}  // namespace engine_paths::io::detail
