package steps

func mm4Steps() []step { return nil }
