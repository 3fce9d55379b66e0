# SPDX-License-Identifier: GPL-3.0-or-later
# The Debian package. scripts/deb configures the layout that it needs, and builds it.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gr-fading contributors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "wireless fading channels for GNU Radio")
set(CPACK_PACKAGE_DESCRIPTION
    "Blocks for Python, C++ and GNU Radio Companion, and the gr_fading command.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# The extension loads in one minor version of Python only.
math(EXPR next_minor "${PYTHON_VERSION_MINOR} + 1")
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
       "python3 (>= 3.${PYTHON_VERSION_MINOR}~)" "python3 (<< 3.${next_minor})"
       gnuradio python3-numpy python3-scipy python3-yaml python3-charset-normalizer python3-tqdm)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-matplotlib, python3-pyqtgraph, python3-zmq, gir1.2-gtk-3.0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS python3-h5py)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS gnuradio-dev)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/postinst
                                       ${CMAKE_CURRENT_LIST_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
