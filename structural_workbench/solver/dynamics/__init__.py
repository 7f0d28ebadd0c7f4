"""Natural vibration, response spectra and time histories."""
