# find_package(fairc) gives the target fairc::fairc.
include("${CMAKE_CURRENT_LIST_DIR}/faircTargets.cmake")
