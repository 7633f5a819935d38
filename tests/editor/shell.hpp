// Running other programs from a test.
#pragma once

#include <sys/wait.h>

#include <cstdio>
#include <string>

namespace testing {

struct Ran {
    int status = -1;
    /// Standard output and standard error together.
    std::string output;
};

inline Ran shell(const std::string& command) {
    Ran ran;
    FILE* pipe = popen((command + " 2>&1").c_str(), "r");
    if (!pipe) return ran;
    for (int letter = 0; (letter = std::fgetc(pipe)) != EOF;)
        ran.output += static_cast<char>(letter);
    const int status = pclose(pipe);
    if (WIFEXITED(status)) ran.status = WEXITSTATUS(status);
    return ran;
}

inline Ran demo(const std::string& arguments, const std::string& environment = "") {
    return shell("env " + environment + " '" DEMO "' " + arguments);
}

}  // namespace testing
