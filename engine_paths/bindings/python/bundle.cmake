# Copies into the package each shared library that `modules` need and that a bare system lacks,
# with its licence, so that the wheel runs where nothing was installed to build it.
file(GET_RUNTIME_DEPENDENCIES MODULES ${modules} RESOLVED_DEPENDENCIES_VAR libraries
     PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|dl|rt|pthread|z|gcc_s|stdc\\+\\+)\\.so")

set(package ${CMAKE_INSTALL_PREFIX}/engine_paths)
set(owners libglm-dev nlohmann-json3-dev)  # These are headers, and so compiled in.
foreach(library IN LISTS libraries)
    # A wheel cannot hold links, so each file takes the name by which it is sought.
    get_filename_component(name ${library} NAME)
    file(REAL_PATH ${library} real)
    file(INSTALL ${real} DESTINATION ${package}/lib RENAME ${name})
    get_filename_component(real_name ${real} NAME)
    execute_process(COMMAND dpkg-query --search */${real_name} OUTPUT_VARIABLE answer ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${answer}")
    list(APPEND owners ${owner})
endforeach()
foreach(owner IN LISTS owners)
    if(EXISTS /usr/share/doc/${owner}/copyright)
        file(REAL_PATH /usr/share/doc/${owner}/copyright notice)
        file(INSTALL ${notice} DESTINATION ${package}/lib/licences RENAME ${owner}.txt)
    endif()
endforeach()
