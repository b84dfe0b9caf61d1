fairc_layer(runtime PUBLIC fairc_emitters
            PRIVATE BLAS::BLAS Boost::headers Eigen3::Eigen GLPK::GLPK nlohmann_json::nlohmann_json pugixml::pugixml)
target_compile_definitions(fairc_runtime PRIVATE EIGEN_USE_BLAS)
# Eigen takes longer to compile than all the rest of these folders.
set_source_files_properties(interior_point/normal_matrix.cpp simplex/working_basis.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
