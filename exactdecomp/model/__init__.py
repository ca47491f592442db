"""Problems, linear expressions, exact numbers, the dual and errors."""
