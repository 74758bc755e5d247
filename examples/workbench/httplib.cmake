# Defines runoff_httplib, if there is a cpp-httplib that links with this compiler. Debian's is a
# shared library for libstdc++, whose header needs the definitions that pkg-config gives.

if(RUNOFF_HTTPLIB_HEADER_DIR)
  if(NOT EXISTS ${RUNOFF_HTTPLIB_HEADER_DIR}/httplib.h)
    message(FATAL_ERROR "There is no httplib.h in ${RUNOFF_HTTPLIB_HEADER_DIR}.")
  endif()
  add_library(runoff_httplib INTERFACE)
  target_include_directories(runoff_httplib SYSTEM INTERFACE ${RUNOFF_HTTPLIB_HEADER_DIR})
  return()
endif()

# Upstream's version file accepts one minor version only, so the lower bound is checked here.
find_package(httplib QUIET CONFIG)
if(httplib_FOUND AND NOT httplib_VERSION VERSION_LESS 0.11)
  add_library(runoff_httplib INTERFACE)
  target_link_libraries(runoff_httplib INTERFACE httplib::httplib)
  return()
endif()

find_package(PkgConfig QUIET)
if(NOT PKG_CONFIG_FOUND OR CMAKE_CROSSCOMPILING)
  return()
endif()
pkg_check_modules(cpp_httplib QUIET IMPORTED_TARGET cpp-httplib>=0.11)
if(NOT cpp_httplib_FOUND)
  return()
endif()

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::cpp_httplib Threads::Threads)
check_cxx_source_compiles([[
#include <httplib.h>
int main() { return httplib::Server().bind_to_any_port("127.0.0.1"); }
]] RUNOFF_HTTPLIB_LINKS)
if(RUNOFF_HTTPLIB_LINKS)
  add_library(runoff_httplib INTERFACE)
  target_link_libraries(runoff_httplib INTERFACE PkgConfig::cpp_httplib)
else()
  # It is tried again at the next configuration.
  unset(RUNOFF_HTTPLIB_LINKS CACHE)
endif()
