"""Whether real joints hold, and with what margins: typed values in, typed findings out. Units are MPa and mm."""
