fairc_layer(runtime PUBLIC fairc_emitters PRIVATE GLPK::GLPK Eigen3::Eigen pugixml::pugixml nlohmann_json::nlohmann_json)
