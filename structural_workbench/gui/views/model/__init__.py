"""Pictures of the model: its parts, supports, hinges and loads."""
