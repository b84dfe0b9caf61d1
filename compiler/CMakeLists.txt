fairc_layer(compiler PUBLIC fairc_grammar)
