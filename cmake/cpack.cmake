# An archive and, on Debian and its kin, a .deb of all that `cmake --install` installs.

set(CPACK_GENERATOR TGZ)
if(EXISTS /etc/debian_version AND NOT CMAKE_CROSSCOMPILING)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_FILE_NAME runoff-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_VENDOR "The runoff authors")
set(CPACK_PACKAGE_CONTACT "The runoff authors" CACHE STRING "The maintainer that a package names")
set(CPACK_PACKAGE_DESCRIPTION "Run-off triangles in, reserves and their uncertainty out.
The runoff command, the C++20 headers, and a static library of their heavy parts.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4), libboost-dev (>= 1.74), libboost-math-dev (>= 1.74)")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON) # Adds the libraries that the command loads, such as cpp-httplib.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "xdg-utils, www-browser") # For runoff review --edit.

# Any build can be configured and installed. Only packing one that is not portable is refused.
string(TOUPPER "${CMAKE_BUILD_TYPE}" runoff_build_type)
if(RUNOFF_NATIVE OR "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${runoff_build_type}}" MATCHES "-m(arch|cpu)=native")
  set(CPACK_RUNOFF_REFUSAL "is for this processor alone, and would crash on some others")
elseif(RUNOFF_SANITIZE)
  set(CPACK_RUNOFF_REFUSAL "has sanitizers")
endif()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/cpackRefusal.cmake @ONLY CONTENT [[
if(CPACK_RUNOFF_REFUSAL)
  message(FATAL_ERROR "This build ${CPACK_RUNOFF_REFUSAL}. Package one made with --preset portable.")
endif()
]])
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/cpackRefusal.cmake)

include(CPack)
