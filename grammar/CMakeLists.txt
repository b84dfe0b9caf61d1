fairc_layer(grammar PUBLIC fairc_support
            PRIVATE Boost::headers Iconv::Iconv pugixml::pugixml nlohmann_json::nlohmann_json utf8proc::utf8proc zip::zip
                    ZLIB::ZLIB)
