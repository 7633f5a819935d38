# GLM and doctest are only headers, so the host's copies serve any target. They are offered from a
# folder of their own: the rest of /usr/include must not reach a cross compiler.
set(sysroot ${CMAKE_BINARY_DIR}/host_headers)
foreach(package glm doctest)
    file(WRITE ${sysroot}/share/${package}/${package}Config.cmake "
        if(NOT TARGET ${package}::${package})
            add_library(${package}::${package} INTERFACE IMPORTED)
            target_include_directories(${package}::${package} INTERFACE \"${sysroot}/include\")
        endif()")
    file(MAKE_DIRECTORY ${sysroot}/include)
    file(CREATE_LINK /usr/include/${package} ${sysroot}/include/${package} SYMBOLIC)
    set(${package}_DIR ${sysroot}/share/${package})
endforeach()
