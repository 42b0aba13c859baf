package steps

func mm1Steps() []step { return nil }

func uaMM1Steps() []step { return nil }
