# cmake -DINPUT=file -DNAME=identifier -DOUTPUT=file.cpp -P embed.cmake
# Writes a source file that holds the input's bytes as editor::embedded::<NAME>.
file(READ ${INPUT} bytes HEX)
string(LENGTH "${bytes}" digits)
math(EXPR size "${digits} / 2")
string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
file(WRITE ${OUTPUT} "#include \"embedded.hpp\"
const std::string_view editor::embedded::${NAME}{\"${bytes}\", ${size}};
")
