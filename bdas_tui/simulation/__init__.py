"""Internal. Replays calls through the desk's own planner, forecast and offers."""
