# SPDX-License-Identifier: GPL-3.0-or-later

# A higher upper bound turns on CMP0148, which stops GNU Radio's own files from finding Python.
cmake_minimum_required(VERSION 3.18...3.26)
file(STRINGS pyproject.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(gr-fading VERSION ${version} LANGUAGES CXX C)

option(GR_FADING_BUILD_TESTS "Build the programs that the tests run" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra)

# GNU Radio comes first: it chooses the Python interpreter, and pybind11 must follow it.
find_package(Gnuradio 3.10 REQUIRED)
find_package(pybind11 REQUIRED)
find_package(hwy 1.0.3 CONFIG QUIET)
if(NOT hwy_FOUND)
    message(FATAL_ERROR "gr-fading needs Highway 1.0.3 or later: see docs/install.md")
endif()
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Threads REQUIRED)
include(GNUInstallDirs)
if(SKBUILD)
    include(cmake/wheel.cmake)
endif()

add_subdirectory(lib)
add_subdirectory(python/fading)
if(GR_FADING_BUILD_TESTS)
    add_subdirectory(tests/native)
else()
    add_subdirectory(tests/native EXCLUDE_FROM_ALL)
endif()

file(GLOB grc_blocks CONFIGURE_DEPENDS grc/*.yml)
install(FILES ${grc_blocks} DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(
    DIRECTORY examples/
    DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/fading
    PATTERN __pycache__ EXCLUDE)
# The build tree has its blocks where a prefix has them, for `gr_fading doctor` to find.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/gnuradio/grc)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/grc ${PROJECT_BINARY_DIR}/share/gnuradio/grc/blocks SYMBOLIC)

if(NOT SKBUILD)
    install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
endif()
if(CMAKE_INSTALL_PREFIX STREQUAL "/usr")
    include(cmake/deb/package.cmake)
endif()

configure_file(cmake/uninstall.cmake.in uninstall.cmake @ONLY)
add_custom_target(uninstall ${CMAKE_COMMAND} -P ${CMAKE_BINARY_DIR}/uninstall.cmake)
