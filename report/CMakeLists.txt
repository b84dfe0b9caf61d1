fairc_layer(report PUBLIC fairc_runtime PRIVATE nlohmann_json::nlohmann_json)
