"""Problems to and from files: textbook notation, LP, MPS and .dec."""
