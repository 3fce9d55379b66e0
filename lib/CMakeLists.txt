# SPDX-License-Identifier: GPL-3.0-or-later

file(GLOB dsp_sources CONFIGURE_DEPENDS */*.cc)
file(GLOB block_sources CONFIGURE_DEPENDS blocks/*.cc)
list(REMOVE_ITEM dsp_sources ${block_sources})

add_library(fading-dsp OBJECT ${dsp_sources})
target_include_directories(fading-dsp PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(fading-dsp PUBLIC Boost::headers hwy::hwy Volk::volk Threads::Threads)
target_link_libraries(fading-dsp PRIVATE nlohmann_json::nlohmann_json)
# Clocks must round alike on every CPU; the kernels ask for fused multiplies where they want them.
target_compile_options(fading-dsp PRIVATE -ffp-contract=off -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(fading-dsp PRIVATE -fno-semantic-interposition)
endif()

add_library(gnuradio-fading SHARED ${block_sources})
target_include_directories(
    gnuradio-fading PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(gnuradio-fading PUBLIC cxx_std_17)
target_link_libraries(gnuradio-fading PUBLIC gnuradio::gnuradio-runtime PRIVATE fading-dsp)

if(SKBUILD)
    # A wheel can hold no symbolic links, and is not for C++ programs.
    install(TARGETS gnuradio-fading LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
    return()
endif()

set_target_properties(
    gnuradio-fading PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION
                               ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-fading)
install(TARGETS gnuradio-fading EXPORT gnuradio-fadingTargets
        LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT gnuradio-fadingTargets NAMESPACE gnuradio:: DESTINATION ${package_dir})
include(CMakePackageConfigHelpers)
write_basic_package_version_file(gnuradio-fadingConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/gnuradio-fadingConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/gnuradio-fadingConfigVersion.cmake
        DESTINATION ${package_dir})
