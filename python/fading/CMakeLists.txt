# SPDX-License-Identifier: GPL-3.0-or-later

pybind11_add_module(_native NO_EXTRAS bindings/engine.cc bindings/module.cc bindings/network.cc
                    bindings/spec.cc)
target_include_directories(_native PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(_native PRIVATE gnuradio-fading)
set_source_files_properties(
    bindings/module.cc PROPERTIES COMPILE_DEFINITIONS GR_FADING_VERSION="${PROJECT_VERSION}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/pyproject.toml)

# Our pybind11 ABI must be GNU Radio's. conda-forge builds it with these two definitions, and
# records that only in its own macro.
file(READ ${Gnuradio_DIR}/GrPybind.cmake gnuradio_pybind_macros)
if(gnuradio_pybind_macros MATCHES "PYBIND11_COMPILER_TYPE")
    target_compile_definitions(_native PRIVATE PYBIND11_COMPILER_TYPE="" PYBIND11_BUILD_ABI="")
endif()

# The build tree is importable as it stands: links to the sources, beside the extension.
set(built_package ${PROJECT_BINARY_DIR}/python/gnuradio/fading)
set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${built_package})
file(MAKE_DIRECTORY ${built_package})
file(GLOB modules CONFIGURE_DEPENDS *.py)
file(GLOB package_markers CONFIGURE_DEPENDS */__init__.py)
list(TRANSFORM package_markers REPLACE "/__init__\\.py$" "" OUTPUT_VARIABLE packages)
foreach(source IN LISTS modules packages)
    get_filename_component(name ${source} NAME)
    file(CREATE_LINK ${source} ${built_package}/${name} SYMBOLIC)
endforeach()

# The extension finds the library, and the command finds the package, by relative paths. So any
# prefix works with no variable set and no ldconfig.
get_filename_component(site ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
get_filename_component(libdir ${CMAKE_INSTALL_LIBDIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH package_to_library ${site}/gnuradio/fading ${libdir})
set_target_properties(_native PROPERTIES INSTALL_RPATH "$ORIGIN/${package_to_library}")
# The two share private types, so another copy's library on LD_LIBRARY_PATH must not come first.
target_link_options(_native PRIVATE LINKER:--disable-new-dtags)

set(COMMAND_TO_SITE ../python)
configure_file(gr_fading.in ${PROJECT_BINARY_DIR}/bin/gr_fading @ONLY)
if(SKBUILD)
    set(COMMAND_TO_SITE "")
else()
    file(RELATIVE_PATH COMMAND_TO_SITE ${CMAKE_INSTALL_FULL_BINDIR} ${site})
endif()
configure_file(gr_fading.in gr_fading @ONLY)

set(destination ${GR_PYTHON_DIR}/gnuradio/fading)
install(TARGETS _native LIBRARY DESTINATION ${destination})
install(FILES ${modules} DESTINATION ${destination})
install(DIRECTORY ${packages} DESTINATION ${destination} PATTERN __pycache__ EXCLUDE)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/gr_fading DESTINATION ${CMAKE_INSTALL_BINDIR})
if(NOT SKBUILD)
    # Users who cannot write byte code there would compile the package at every import. pip makes
    # its own, and so does a package that is staged with DESTDIR.
    install(CODE "
        get_filename_component(package \"${destination}\" ABSOLUTE BASE_DIR \"\${CMAKE_INSTALL_PREFIX}\")
        if(\"\$ENV{DESTDIR}\" STREQUAL \"\" AND NOT CPACK_GENERATOR)
            execute_process(COMMAND \"${PYTHON_EXECUTABLE}\" -m compileall -q \"\${package}\")
        endif()")
endif()
