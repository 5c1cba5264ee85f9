# What repair needs beside the library.
