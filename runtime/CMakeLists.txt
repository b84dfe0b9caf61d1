fairc_layer(runtime PUBLIC fairc_emitters
            PRIVATE Boost::headers Eigen3::Eigen GLPK::GLPK nlohmann_json::nlohmann_json pugixml::pugixml)
