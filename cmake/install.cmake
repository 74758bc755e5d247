include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(runoff_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/runoff)
write_basic_package_version_file(runoffConfigVersion.cmake COMPATIBILITY AnyNewerVersion
                                 ARCH_INDEPENDENT)

install(TARGETS runoff EXPORT runoffTargets FILE_SET HEADERS
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT runoffTargets NAMESPACE runoff:: DESTINATION ${runoff_package_dir})
install(FILES cmake/runoffConfig.cmake cmake/dependencies.cmake cmake/workbook_libraries.cmake
              ${PROJECT_BINARY_DIR}/runoffConfigVersion.cmake DESTINATION ${runoff_package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The headers can be installed without building anything. An export whose library is absent would
# stop find_package, so it is then taken away again.
foreach(name Compiled Workbooks Reviews)
  string(TOLOWER ${name} component)
  if(NOT TARGET runoff_${component})
    continue()
  endif()
  install(TARGETS runoff_${component} EXPORT runoff${name}Targets OPTIONAL)
  install(EXPORT runoff${name}Targets NAMESPACE runoff:: DESTINATION ${runoff_package_dir})
  install(CODE "
    if(NOT EXISTS \"$<TARGET_FILE:runoff_${component}>\")
      set(folder \"${runoff_package_dir}\")
      cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
      file(REMOVE \"\$ENV{DESTDIR}\${folder}/runoff${name}Targets.cmake\")
      message(STATUS \"Left out runoff::${component}, which has not been built\")
    endif()")
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/cpack.cmake)
endif()
