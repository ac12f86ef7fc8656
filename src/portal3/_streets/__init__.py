"""An OpenStreetMap extract as a Network: who may go where, where links may go, and who travels."""
