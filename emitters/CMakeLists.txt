fairc_layer(emitters PUBLIC fairc_compiler PRIVATE nlohmann_json::nlohmann_json)
